//! A child together with all that it starts.

pub use self::system::{Group, prepare, was_told_to_end};

#[cfg(unix)]
mod system {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Child, Command, ExitStatus, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// A shell script that joins the child's group, and kills the group when its own input closes. Only the host
    /// holds that pipe, so this happens however the host ends.
    const GUARD: &str = "trap '' HUP INT TERM; read -r line; kill -s KILL 0";

    /// Gives the child a process group of its own: Ctrl-C is for the host to handle, and the group
    /// can be killed as a whole.
    pub fn prepare(command: &mut Command) {
        command.process_group(0);
        // For the moment before the guard stands, and for a system without a shell.
        #[cfg(target_os = "linux")]
        #[allow(unsafe_code)]
        // SAFETY: the closure makes one system call and allocates nothing, which is safe after a fork.
        unsafe {
            command.pre_exec(|| Ok(rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?));
        }
    }

    pub struct Group {
        leader: Pid,
        guard: Option<Child>,
    }

    impl Group {
        pub fn of(child: &Child) -> Self {
            let (leader, mut guard) = (Pid::from_child(child), Command::new("/bin/sh"));
            guard.args(["-c", GUARD]).process_group(leader.as_raw_nonzero().get());
            guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            Self { leader, guard: guard.spawn().ok() }
        }

        /// Asks all of them to end.
        pub fn terminate(&self) {
            let _ = kill_process_group(self.leader, Signal::TERM);
        }

        pub fn kill(&mut self) {
            let _ = kill_process_group(self.leader, Signal::KILL);
            let _ = self.guard.as_mut().map(Child::wait);
        }
    }

    /// Whether it ended from one of the signals that stop a job, or as a shell's job then does.
    pub fn was_told_to_end(status: ExitStatus) -> bool {
        let signal = status.signal().or(status.code().map(|code| code - 128));
        [Signal::HUP, Signal::INT, Signal::TERM].iter().any(|ending| Some(ending.as_raw()) == signal)
    }
}

#[cfg(windows)]
#[allow(unsafe_code)]
mod system {
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
    use std::os::windows::process::CommandExt;
    use std::process::{Child, Command, ExitStatus};
    use std::ptr::null;

    use windows_sys::Win32::System::JobObjects::{
        AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
    };
    use windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP;

    pub fn prepare(command: &mut Command) {
        command.creation_flags(CREATE_NEW_PROCESS_GROUP);
    }

    /// A job object. Only the host holds its handle, so its processes end however the host ends.
    pub struct Group(Option<OwnedHandle>);

    impl Group {
        pub fn of(child: &Child) -> Self {
            let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
            limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
            let (kind, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
            // SAFETY: the call returns null, or a handle that nothing else owns.
            let created = unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null())) };
            Self(OwnedHandle::try_from(created).ok().inspect(|job| {
                // SAFETY: both handles are open, and `limits` is of the kind and size given.
                unsafe {
                    SetInformationJobObject(job.as_raw_handle(), kind, (&raw const limits).cast(), size);
                    AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle());
                }
            }))
        }

        /// Windows has no request to end.
        pub fn terminate(&self) {}

        pub fn kill(&mut self) {
            drop(self.0.take());
        }
    }

    pub fn was_told_to_end(_: ExitStatus) -> bool {
        false
    }
}
