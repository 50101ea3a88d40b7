//! Snapshots in streams and files.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Snapshot};

fn empty_directory(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("snapshots").join(name);
    let _ = fs::remove_dir_all(&directory);
    fs::create_dir_all(&directory).unwrap();
    directory
}

fn names(directory: &Path) -> Vec<String> {
    let name = |entry: io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(directory).unwrap().map(name).collect();
    names.sort();
    names
}

/// Multiples of one input, in a sketched ring.
fn multiples(count: i64) -> Vec<Padic> {
    let x = Ring::zp(7, Model::LatticeProved).sketched(1).build().unwrap().approx(3, 10);
    (1..=count).map(|k| &x * k).collect()
}

fn snapshot(count: i64) -> Snapshot {
    let xs = multiples(count);
    xs[0].ring().save(&xs).unwrap()
}

/// Gives one byte at a time, each after an interruption by a signal.
struct Trickle<'a> {
    bytes: &'a [u8],
    is_ready: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if self.is_ready {
            self.bytes.read(&mut buffer[..1])
        } else {
            Err(io::ErrorKind::Interrupted.into())
        }
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the cable was pulled"))
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is full"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_stream_has_the_text_however_it_is_cut_up() -> Result<(), Error> {
    let (snapshot, mut bytes) = (snapshot(5), Vec::new());
    snapshot.write_to(&mut bytes)?;
    assert_eq!(bytes, snapshot.to_string().into_bytes());
    let read = |text: &str| Snapshot::read_from(Trickle { bytes: text.as_bytes(), is_ready: true });
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}{snapshot}\n").replace('\n', end);
        assert_eq!(read(&text)?, snapshot);
        let error = read(&text.replace("prime 7", "prime 5")).unwrap_err();
        assert!(error.to_string().contains("line 3,"), "{error}");
    }
    Ok(())
}

#[test]
fn a_failing_stream_gives_its_own_cause() {
    let text = snapshot(5).to_string();
    for (error, cause) in [
        (snapshot(5).write_to(Broken).unwrap_err(), "disk is full"),
        (snapshot(500).write_to(Broken).unwrap_err(), "disk is full"),
        (
            Snapshot::read_from(text.as_bytes()[..300].chain(Broken)).unwrap_err(),
            "cable was pulled",
        ),
    ] {
        assert_eq!(error.kind(), ErrorKind::Io);
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_file_is_refused_with_its_path_and_its_line() {
    let (path, text) = (empty_directory("damaged").join("job.zpl"), snapshot(5).to_string());
    let mut flipped = text.clone().into_bytes();
    flipped[text.find("prime").unwrap()] ^= 0x80;
    for (bytes, cause) in [
        (&text.as_bytes()[..text.len() / 2], "cut short"),
        (&[text.as_bytes(), b"\n", text.as_bytes()].concat(), "nothing may follow the `end` line"),
        (&flipped, "line 3, column 1: this line does not match its checksum"),
        (&[0x1f, 0x8b, 8, 0, 0xff], "a snapshot starts with"),
        (&[], "a snapshot starts with"),
    ] {
        fs::write(&path, bytes).unwrap();
        let error = Snapshot::read_file(&path).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Parse);
        assert!(
            error.to_string().contains(cause) && error.to_string().contains("job.zpl"),
            "{error}"
        );
    }
    let error = Snapshot::read_from(text.as_bytes()[..300].chain(io::repeat(0))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    assert!(error.to_string().contains("a line of a snapshot has at most"), "{error}");
}

#[test]
fn a_reader_of_the_path_sees_the_old_file_or_the_whole_new_one() {
    let directory = empty_directory("replaced");
    let (path, snapshots) = (directory.join("job.zpl"), [snapshot(700), snapshot(900)]);
    let (texts, is_done) = (snapshots.each_ref().map(Snapshot::to_string), AtomicBool::new(false));
    snapshots[0].write_file(&path).unwrap();
    std::thread::scope(|threads| {
        threads.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                assert!(texts.contains(&fs::read_to_string(&path).unwrap()));
            }
        });
        let outcome = (1..10).try_for_each(|k| snapshots[k % 2].write_file(&path));
        is_done.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
    assert_eq!(Snapshot::read_file(&path).unwrap(), snapshots[1]);
    assert_eq!(names(&directory), ["job.zpl"]);
}

#[test]
fn a_write_that_is_interrupted_leaves_the_old_file_alone() -> Result<(), Error> {
    let directory = empty_directory("interrupted");
    let (path, xs) = (directory.join("job.zpl"), multiples(3000));
    let (ring, watched) = (xs[0].ring(), directory.clone());
    ring.set_watcher(move |progress| {
        assert_eq!(progress.operation(), Some("save_file"));
        let is_writing = names(&watched).len() > 1;
        if is_writing {
            std::ops::ControlFlow::Break(())
        } else {
            std::ops::ControlFlow::Continue(())
        }
    });
    let error = loop {
        fs::write(&path, "the old file").unwrap();
        if let Err(error) = ring.save_file(&xs, &path) {
            break error;
        }
    };
    ring.clear_watcher();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert_eq!(fs::read_to_string(&path).unwrap(), "the old file");
    assert_eq!(names(&directory), ["job.zpl"]);
    ring.save_file(&xs, &path)?;
    let loaded = ring.load_file(&path)?;
    assert!((&loaded[2999] - &loaded[0] * 3000).precision_absolute() >= 22);
    Ok(())
}

#[test]
fn a_path_that_cannot_be_used_is_named() {
    let directory = empty_directory("refused");
    let (path, missing) = (directory.join("kept.zpl"), directory.join("missing").join("job.zpl"));
    fs::write(&path, "the old file").unwrap();
    let writable = fs::metadata(&path).unwrap().permissions();
    let mut permissions = writable.clone();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let errors =
        [&path, &missing, &directory].map(|path| (snapshot(2).write_file(path).err(), path));
    fs::set_permissions(&path, writable).unwrap();
    for (error, path) in errors.into_iter().chain([(Snapshot::read_file(&missing).err(), &missing)])
    {
        let error = error.unwrap();
        assert_eq!(error.kind(), ErrorKind::Io);
        assert!(error.to_string().contains(path.to_str().unwrap()), "{error}");
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), "the old file");
    assert_eq!(names(&directory), ["kept.zpl"]);
}

#[test]
#[cfg(unix)]
fn a_file_keeps_its_links_and_its_permissions() -> Result<(), Error> {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = empty_directory("linked");
    let (link, target) = (directory.join("latest"), directory.join("job.zpl"));
    symlink("job.zpl", &link).unwrap();
    snapshot(2).write_file(&link)?;
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    snapshot(3).write_file(&link)?;
    assert!(link.is_symlink() && Snapshot::read_file(&target)? == snapshot(3));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    Ok(())
}
