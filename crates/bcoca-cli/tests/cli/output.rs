//! What all commands that write a file have in common.

use std::fs;

use crate::flatten::{external, join};
use crate::support::{ABC, CODE_39, Folder, job};

#[test]
fn a_resource_that_the_job_reads_is_not_replaced() {
    let (object, document) = external();
    let folder = Folder::with_job(&join(&document));
    fs::create_dir(folder.path("res")).unwrap();
    fs::write(folder.path("res/BBBBBBBB.afp"), join(&object)).unwrap();
    let flatten = |status, output| {
        folder.run(status, &["flatten", "job.afp", "--resources", "res", "-o", output])
    };
    assert!(flatten(2, "res/../res/BBBBBBBB.afp").stderr.contains("is read by this command"));
    assert_eq!(folder.read("res/BBBBBBBB.afp"), join(&object));
    assert_eq!(fs::read_dir(folder.path("res")).unwrap().count(), 1);
    // Another file in that folder is replaced like any other.
    flatten(1, "res/out.afp");
    flatten(1, "res/out.afp");
}

#[cfg(unix)]
mod unix {
    use std::io::Write;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use super::*;
    use crate::support::Run;

    /// The command, after a line of the shell has set its surroundings.
    fn after(line: &str, folder: &Folder, arguments: &[&str]) -> Command {
        let mut shell = Command::new("sh");
        shell.current_dir(folder.path(".")).args(["-c", &format!("{line}; exec \"$@\""), "sh"]);
        shell.arg(env!("CARGO_BIN_EXE_bcoca")).args(arguments);
        shell
    }

    #[test]
    fn no_picture_replaces_a_resource_even_one_that_a_later_page_reads() {
        let (object, document) = external();
        let earlier = job([Some((CODE_39, ABC)); 40]);
        let folder = Folder::with_job(&[earlier, join(&document)].concat());
        fs::write(folder.path("1.svg"), join(&object)).unwrap();
        symlink("1.svg", folder.path("BBBBBBBB")).unwrap();
        for output in [&["1.svg", "--pages", "41"][..], &["{page}.svg", "--jobs", "1"]] {
            let render = ["render", "job.afp", "--resources", ".", "-o"];
            let run = folder.run(2, &[&render, output].concat());
            assert!(run.stderr.contains("1.svg is read by this command"), "{}", run.stderr);
            assert_eq!(folder.read("1.svg"), join(&object));
        }
    }

    #[test]
    fn a_failed_write_names_the_output_and_leaves_nothing() {
        let folder = Folder::with_job(&job([Some((CODE_39, ABC)); 100]));
        for arguments in [
            &["flatten", "job.afp", "-o", "out.afp"][..],
            &["render", "job.afp", "-o", "out.pdf"],
            &["render", "job.afp", "-o", "out.tif"],
            &["render", "job.afp", "--pages", "1", "-o", "out.svg"],
            &["render", "job.afp", "-o", "out.{page}.png"],
            &["make", "qr", "ABC", "-o", "out.afp"],
        ] {
            let run = Run::of(&mut after("ulimit -f 0", &folder, arguments));
            assert_eq!(run.status, 2, "{arguments:?}");
            assert!(run.stderr.starts_with("bcoca: cannot write out."), "{}", run.stderr);
            assert_eq!(run.stderr.matches("cannot write").count(), 1, "{}", run.stderr);
            assert_eq!(folder.files(), ["job.afp"]);
        }
    }

    #[test]
    fn a_replaced_file_keeps_its_mode_and_a_new_one_follows_the_umask() {
        let folder = Folder::new();
        let make = || {
            assert_eq!(
                Run::of(&mut after("umask 027", &folder, &["make", "qr", "A", "-o", "a.afp"]))
                    .status,
                0
            );
            folder.path("a.afp").metadata().unwrap().permissions().mode() & 0o777
        };
        assert_eq!(make(), 0o640);
        fs::set_permissions(folder.path("a.afp"), PermissionsExt::from_mode(0o664)).unwrap();
        assert_eq!(make(), 0o664);
    }

    /// Starts a command that waits for its input, and sends it a signal once it has begun its output.
    fn interrupt(line: &str, folder: &Folder, signal: &str) -> Child {
        let mut command = after(line, folder, &["render", "-", "-o", "out.pdf"]);
        let child = command.stdin(Stdio::piped()).spawn().unwrap();
        for _ in (0..6000).take_while(|_| folder.files().is_empty()) {
            std::thread::sleep(Duration::from_millis(10));
        }
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        child
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_signal_leaves_no_file_unless_it_is_ignored() {
        let folder = Folder::new();
        // A test that runs under `nohup` cannot give the command its SIGHUP back.
        let hangs_up = after("kill -HUP $$", &folder, &["-V"]).output().unwrap().status.signal();
        for (signal, number) in [("TERM", 15)].into_iter().chain(hangs_up.map(|it| ("HUP", it))) {
            let mut child = interrupt("true", &folder, signal);
            let _input = child.stdin.take();
            assert_eq!(child.wait().unwrap().signal(), Some(number));
            assert!(folder.files().is_empty());
        }
        let mut child = interrupt("trap '' HUP", &folder, "HUP");
        child.stdin.take().unwrap().write_all(&job([Some((CODE_39, ABC))])).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(folder.files(), ["out.pdf"]);
    }
}
