FROM rust:1-bookworm
COPY setup.sh /tmp/setup.sh
RUN bash /tmp/setup.sh
