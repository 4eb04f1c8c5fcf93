//! The sandbox in which students' Rust is compiled and run.
//!
//! glapp starts itself with a hidden command, which gives up its rights and then becomes the
//! program. Landlock hides every file but the toolchain and the current folder, seccomp takes away
//! the network and new processes, and resource limits bound time, memory and the size of files.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

use anyhow::{Result, bail, ensure};

use crate::console::notice;
use crate::course::Part;
use crate::course::check::rust::{self, Launcher, Step, WRAPPER_FAILED};
use crate::course::check::trial::{Outcome, Trial};
use crate::course::check::worker::this_program;
use crate::scene::settings::name_of;

pub const NAME: &str = "Landlock and seccomp";
pub const COMMAND: &str = "sandbox";

#[derive(clap::Args)]
pub struct Arguments {
    step: Step,
    seconds: u64,
    program: PathBuf,
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    rest: Vec<String>,
}

/// A launcher that uses the sandbox, once a small program has shown that it works here.
pub fn around(rustc: &Launcher) -> Result<Launcher> {
    ensure!(std::env::var_os("GLAPP_NO_SANDBOX").is_none(), "GLAPP_NO_SANDBOX is set");
    let launcher = Launcher { wrap: Some(wrap), ..rustc.clone() };
    let part = Part { probe: "main.rs".into(), ..Part::default() };
    let program = r#"fn main() { assert!(std::fs::read_dir("/").is_err()) }"#;
    let trial = Trial { files: [(part.probe.clone(), program.into())].into(), part };
    match rust::run(&trial, &launcher, 0, Duration::from_secs(20))? {
        Outcome::Ran { .. } => Ok(launcher),
        Outcome::NotCompiled(why) | Outcome::Stopped(why) | Outcome::NotRun(why) => bail!("{why}"),
    }
}

fn wrap(step: Step, program: &Path, time: Duration) -> Command {
    let mut command = Command::new(this_program());
    command.args([COMMAND, &name_of(&step), &time.as_secs().to_string(), "--"]).arg(program);
    command
}

impl Arguments {
    /// Returns only if it fails.
    pub fn enter(&self) -> ExitCode {
        let Err(error) = system::enter(self);
        notice!("the sandbox cannot be entered: {error:#}");
        WRAPPER_FAILED.into()
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn enter(arguments: &super::Arguments) -> anyhow::Result<std::convert::Infallible> {
        let super::Arguments { step: _step, seconds: _seconds, program: _program, rest: _rest } =
            arguments;
        anyhow::bail!("it needs Linux")
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::collections::BTreeMap;
    use std::convert::Infallible;
    use std::os::unix::process::CommandExt;

    use landlock::{
        ABI, Access, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetStatus,
        path_beneath_rules,
    };
    use rustix::process::{Resource, Rlimit, setrlimit};
    use seccompiler::{
        BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
        SeccompRule,
    };

    use super::{Arguments, Command, Duration, Path, PathBuf, Result, Step, ensure};
    use crate::course::process;

    const LIBRARIES: &[&str] = &["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/etc/ld.so.cache"];
    const LINKER: &[&str] = &["/bin", "/usr/bin", "/usr/libexec", "/dev/urandom"];

    /// All that a compiled probe may ask of the kernel, apart from opening a file to read it.
    #[rustfmt::skip]
    const HARMLESS: &[i64] = {
        use libc::*;
        &[
            SYS_execve, SYS_exit, SYS_exit_group, SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap,
            SYS_mprotect, SYS_madvise, SYS_read, SYS_pread64, SYS_write, SYS_writev, SYS_lseek,
            SYS_close, SYS_fstat, SYS_newfstatat, SYS_statx, SYS_ppoll, SYS_rt_sigaction,
            SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack, SYS_set_tid_address, SYS_gettid,
            SYS_getpid, SYS_set_robust_list, SYS_futex, SYS_getrandom, SYS_clock_gettime,
            #[cfg(target_arch = "x86_64")] SYS_poll,
            #[cfg(target_arch = "x86_64")] SYS_arch_prctl,
        ]
    };

    pub fn enter(Arguments { step, seconds, program, rest }: &Arguments) -> Result<Infallible> {
        let here = std::env::current_dir()?;
        process::restrict(std::process::id(), step.memory(), Duration::from_secs(*seconds))?;
        let limit = |resource: Resource, most: u64| {
            setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) })
        };
        limit(Resource::Fsize, 64 << 20)?;
        if *step == Step::Run {
            limit(Resource::As, 2 * step.memory())?;
        }
        hide_files(*step, program, &here)?;
        seccompiler::apply_filter(&filter(*step)?)?;
        let mut command = Command::new(program);
        Err(command
            .args(rest)
            .env_clear()
            .env("PATH", "/usr/bin:/bin")
            .env("TMPDIR", here)
            .exec()
            .into())
    }

    fn hide_files(step: Step, program: &Path, here: &Path) -> Result<()> {
        let mut readable: Vec<PathBuf> = LIBRARIES.iter().map(Into::into).collect();
        let mut writable = Vec::new();
        if step == Step::Compile {
            let toolchain = program.ancestors().nth(2).unwrap_or(program);
            readable.extend(
                LINKER
                    .iter()
                    .map(Into::into)
                    .chain(["bin", "lib", "lib64"].map(|name| toolchain.join(name))),
            );
            writable.extend([here, Path::new("/dev/null")]);
        } else {
            readable.push(program.into());
        }
        // An older kernel enforces what it knows of these, and that covers reading and writing.
        let abi = ABI::V5;
        let status = Ruleset::default()
            .handle_access(AccessFs::from_all(abi))?
            .create()?
            .add_rules(path_beneath_rules(readable, AccessFs::from_read(abi)))?
            .add_rules(path_beneath_rules(writable, AccessFs::from_all(abi)))?
            .restrict_self()?;
        ensure!(
            status.ruleset != RulesetStatus::NotEnforced,
            "this kernel has no Landlock, which came with Linux 5.13"
        );
        Ok(())
    }

    /// No student's code runs while it is compiled, so rustc loses only the network.
    fn filter(step: Step) -> Result<BpfProgram> {
        let (allow, deny) = (SeccompAction::Allow, SeccompAction::Errno(libc::EPERM as u32));
        let always = |calls: &[i64]| {
            calls.iter().map(|&call| (call, Vec::new())).collect::<BTreeMap<_, _>>()
        };
        let (listed, otherwise, if_listed) = if step == Step::Compile {
            (always(&[libc::SYS_socket]), allow, deny)
        } else {
            // Before Linux 6.2, Landlock lets a file that may be read be emptied.
            let changing = (libc::O_ACCMODE | libc::O_TRUNC | libc::O_CREAT) as u64;
            let only_reads = SeccompCondition::new(
                2,
                SeccompCmpArgLen::Dword,
                SeccompCmpOp::MaskedEq(changing),
                0,
            )?;
            let mut listed = always(HARMLESS);
            listed.insert(libc::SYS_openat, vec![SeccompRule::new(vec![only_reads])?]);
            (listed, deny, allow)
        };
        Ok(SeccompFilter::new(listed, otherwise, if_listed, std::env::consts::ARCH.try_into()?)?
            .try_into()?)
    }
}
