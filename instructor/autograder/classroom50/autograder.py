"""Classroom 50 runs this in the student's checkout. It builds the grader, and leaves result.json.

It exits with 0 whenever the work was marked. Any other status is a fault of the machine.
"""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

BUNDLE: Path = Path(__file__).resolve().parent
RESULT: Path = Path("result.json")


def mark() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        # It is built for each submission, so a quick build matters more than a quick program.
        settings = {**os.environ, "CARGO_PROFILE_DEV_OPT_LEVEL": "0"}
        # Build in the bundle, where none of the student's settings for cargo are found.
        subprocess.run(["bash", BUNDLE / "build.sh", folder], cwd=BUNDLE, env=settings, check=True)
        settings["RUSTC"] = f"{folder}/rust/bin/rustc"
        settings["XDG_CACHE_HOME"] = f"{folder}/cache"
        command = [f"{folder}/glapp", "hosted", "classroom50", BUNDLE, ".", "."]
        subprocess.run(command, env=settings, check=True)


def commit_time() -> str:
    git = subprocess.run("git log -1 --format=%ct", shell=True, capture_output=True, text=True)
    seconds = int(git.stdout) if git.stdout.strip().isdigit() else time.time()
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def identity() -> dict[str, str]:
    return {
        "classroom": os.environ["CLASSROOM"],
        "assignment": os.environ["ASSIGNMENT"],
        "submission": os.environ["SUBMISSION_TAG"],
        "commit": os.environ["COMMIT_URL"],
        "release": os.environ["RELEASE_URL"],
        "review": os.environ.get("REVIEW_URL") or os.environ["COMMIT_URL"],
        "datetime": commit_time(),
    }


if __name__ == "__main__":
    whose = identity()
    mark()
    RESULT.write_text(json.dumps(whose | json.loads(RESULT.read_bytes()), indent=2))
