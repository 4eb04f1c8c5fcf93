//! Giving up a process's rights, with Landlock, seccomp and resource limits.

use std::collections::BTreeMap;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use check::checker::rust::Step;
use check::checker::rust::host::Host;
use check::child;
use gl::{Gpu, guest};
use landlock::{
    ABI, Access, AccessFs, LandlockStatus, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetStatus,
    path_beneath_rules,
};
use rustix::process::{Resource, Rlimit, geteuid, setrlimit};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

const LIBRARIES: &[&str] = &["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/etc/ld.so.cache"];
const LINKER: &[&str] = &["/bin", "/usr/bin", "/usr/libexec", "/dev/urandom"];

/// All that a compiled probe may ask of the kernel, apart from opening a file to read it.
#[rustfmt::skip]
const HARMLESS: &[i64] = {
    use libc::*;
    &[
        SYS_exit, SYS_exit_group, SYS_brk, SYS_mmap, SYS_munmap,
        SYS_mprotect, SYS_read, SYS_pread64, SYS_write, SYS_writev, SYS_lseek,
        SYS_close, SYS_fstat, SYS_newfstatat, SYS_statx, SYS_ppoll, SYS_rt_sigaction,
        SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack, SYS_set_tid_address, SYS_gettid,
        SYS_getpid, SYS_set_robust_list, SYS_futex, SYS_getrandom, SYS_clock_gettime,
        #[cfg(target_arch = "x86_64")] SYS_poll,
        #[cfg(target_arch = "x86_64")] SYS_arch_prctl,
    ]
};

/// What Mesa reads as it starts.
const DRIVER_FILES: &[&str] = &[
    "/usr/share/glvnd",
    "/etc/glvnd",
    "/usr/share/drirc.d",
    "/sys/devices/system/cpu",
    "/proc/cpuinfo",
];

/// What a whole application may ask for besides: to find its files, to start a driver, and to run threads.
#[rustfmt::skip]
const FOR_APPLICATION: &[i64] = {
    use libc::*;
    &[
        SYS_getcwd, SYS_getdents64, SYS_readlinkat, SYS_faccessat, SYS_uname, SYS_sysinfo,
        SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid, SYS_mremap, SYS_madvise,
        SYS_sched_getaffinity, SYS_sched_yield, SYS_clock_nanosleep, SYS_rseq, SYS_clone3,
        // Newer versions of Mesa make a file in memory as they start.
        SYS_memfd_create, SYS_ftruncate, SYS_fallocate,
        #[cfg(target_arch = "x86_64")] SYS_readlink,
        #[cfg(target_arch = "x86_64")] SYS_access,
    ]
};

/// The user and the group that own nothing.
const NOBODY: u32 = 65534;

/// Makes the command run as that user, who may write in `folder` alone.
pub fn hand_to_nobody(command: &mut Command, folder: &Path) {
    // Only root may do this. For anyone else, starting the command fails too, and reports it.
    let _ = std::os::unix::fs::chown(folder, Some(NOBODY), Some(NOBODY));
    command.uid(NOBODY).gid(NOBODY);
}

/// Gives up this process's rights, and then becomes `program`. To draw, it loads that as a library instead.
pub fn enter(step: Step, time: Duration, program: &Path, arguments: &[String]) -> Result<()> {
    if let (Step::Draw, [job]) = (step, arguments) {
        // A driver reads many files as it starts. But a library runs code as it loads, so that comes last.
        let host = Host::new(Gpu::in_software()?, job)?;
        // Landlock and seccomp would bind only this thread.
        ensure!(
            std::fs::read_dir("/proc/self/task")?.count() == 1,
            "the OpenGL driver has started a thread"
        );
        for (_, file) in project::embedded() {
            guest::erase(file)?;
        }
        give_up_rights(step, time, program, &[])?;
        return host.run(program);
    }
    let mut command = Command::new(program);
    command.args(arguments).env("PATH", "/usr/bin:/bin").env("TMPDIR", std::env::current_dir()?);
    give_up_rights(step, time, program, arguments)?;
    Err(command.exec().into())
}

fn give_up_rights(step: Step, time: Duration, program: &Path, arguments: &[String]) -> Result<()> {
    child::restrict(std::process::id(), step.memory(), time)?;
    let limit = |resource: Resource, most: u64| {
        setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) })
    };
    limit(Resource::Fsize, 64 << 20)?;
    if step != Step::Compile {
        limit(Resource::As, 3 * step.memory())?;
    }
    hide_files(step, program, arguments, &std::env::current_dir()?)?;
    if step == Step::Application {
        limit(Resource::Nofile, 24)?; // a file in memory counts toward no other limit
        seccompiler::apply_filter(&without_clone3()?)?;
    }
    Ok(seccompiler::apply_filter(&filter(step)?)?)
}

fn hide_files(step: Step, program: &Path, arguments: &[String], here: &Path) -> Result<()> {
    let mut readable: Vec<PathBuf> = LIBRARIES.iter().map(Into::into).collect();
    let mut writable = Vec::new();
    if step == Step::Compile {
        let toolchain = program.ancestors().nth(2).unwrap_or(program);
        readable.extend(LINKER.iter().map(PathBuf::from));
        readable.extend(["bin", "lib", "lib64"].map(|name| toolchain.join(name)));
        let libraries = arguments.iter().filter_map(|one| one.strip_prefix("-Ldependency="));
        readable.extend(libraries.map(PathBuf::from));
        writable.extend([here, Path::new("/dev/null")]);
    } else if step == Step::Application {
        readable.extend(DRIVER_FILES.iter().map(PathBuf::from));
        readable.push(here.into());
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
    if status.ruleset != RulesetStatus::NotEnforced || geteuid().as_raw() == NOBODY {
        return Ok(());
    }
    bail!(match status.landlock {
        LandlockStatus::NotEnabled => {
            "this kernel has Landlock, but it is off. Add `landlock` to `lsm=` on the kernel's command line"
        }
        _ =>
            "this kernel has no Landlock. That needs Linux 5.13 or later, built with CONFIG_SECURITY_LANDLOCK",
    })
}

/// Builds the seccomp filter. No student's code runs while compiling, so rustc loses only the network.
fn filter(step: Step) -> Result<BpfProgram> {
    let (allow, deny) = (SeccompAction::Allow, SeccompAction::Errno(libc::EPERM as u32));
    let always =
        |calls: &[i64]| calls.iter().map(|&call| (call, Vec::new())).collect::<BTreeMap<_, _>>();
    let (listed, otherwise, if_listed) = if step == Step::Compile {
        (always(&[libc::SYS_socket]), allow, deny)
    } else {
        // Before Linux 6.2, Landlock does not stop O_TRUNC from emptying a file that may only be read.
        let changing = (libc::O_ACCMODE | libc::O_TRUNC | libc::O_CREAT) as u64;
        let only_reads =
            SeccompCondition::new(2, SeccompCmpArgLen::Dword, SeccompCmpOp::MaskedEq(changing), 0)?;
        let mut listed = always(HARMLESS);
        if step != Step::Draw {
            listed.insert(libc::SYS_execve, Vec::new());
        }
        if step == Step::Application {
            listed.extend(always(FOR_APPLICATION));
            let thread = libc::CLONE_THREAD as u64;
            let is_thread = SeccompCondition::new(
                0,
                SeccompCmpArgLen::Dword,
                SeccompCmpOp::MaskedEq(thread),
                thread,
            )?;
            listed.insert(libc::SYS_clone, vec![SeccompRule::new(vec![is_thread])?]);
        }
        listed.insert(libc::SYS_openat, vec![SeccompRule::new(vec![only_reads])?]);
        (listed, deny, allow)
    };
    Ok(SeccompFilter::new(listed, otherwise, if_listed, std::env::consts::ARCH.try_into()?)?
        .try_into()?)
}

/// Builds a filter by which `clone3` seems not to exist. The C library then uses `clone`, whose flags
/// [`filter`] can read, and so tell a thread from a process.
fn without_clone3() -> Result<BpfProgram> {
    let (listed, absent) =
        ([(libc::SYS_clone3, Vec::new())].into(), SeccompAction::Errno(libc::ENOSYS as u32));
    Ok(SeccompFilter::new(
        listed,
        SeccompAction::Allow,
        absent,
        std::env::consts::ARCH.try_into()?,
    )?
    .try_into()?)
}
