//! A snapshot's text in streams and files.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::data::Snapshot;
use super::read::read;
use crate::error::{Error, ErrorKind};
use crate::ring::{Ring, watched};
use crate::step::Padic;

const BUFFER_BYTES: usize = 1 << 16;

/// The longest chain of symbolic links that is followed.
const MOST_LINKS: usize = 40;

impl Ring {
    /// [`save`](Self::save) and then [`write_file`](Snapshot::write_file), as one call that the ring's
    /// [watcher](Self::set_watcher) sees and can stop.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let builder = Ring::zp(7, Model::LatticeProved).sketched(1);
    /// let (ring, later) = (builder.clone().build()?, builder.build()?);
    /// let (x, y) = (ring.approx(3, 10), ring.approx(5, 2));
    /// let path = std::env::temp_dir().join(format!("checkpoint-{}.zpl", std::process::id()));
    /// ring.save_file([&(&x + &y), &y], &path)?;
    ///
    /// let numbers = later.load_file(&path)?;
    /// assert_eq!((&numbers[0] - &numbers[1]).to_string(), "3 + O(7^10)");
    /// # std::fs::remove_file(path).unwrap();
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the two calls.
    #[track_caller]
    pub fn save_file<'a>(
        &self,
        xs: impl IntoIterator<Item = &'a Padic>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        watched!(self, self.save_file(xs, path));
        self.save(xs)?.write_file(path)
    }

    /// [`read_file`](Snapshot::read_file) and then [`load`](Self::load), as one call that the ring's
    /// [watcher](Self::set_watcher) sees and can stop. See [`save_file`](Self::save_file) for an example.
    ///
    /// # Errors
    ///
    /// Those of the two calls.
    #[track_caller]
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Vec<Padic>, Error> {
        watched!(self, self.load_file(path));
        self.load(&Snapshot::read_file(path)?)
    }
}

impl Snapshot {
    /// Writes the text to a file. At every moment the path names the old file or the whole new one,
    /// even if the disk fills or the program is killed.
    ///
    /// ```
    /// use zpl_runtime::{Snapshot, prelude::*};
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).sketched(1).build()?;
    /// let (x, y) = (z7.approx(3, 10), z7.approx(5, 2));
    /// let path = std::env::temp_dir().join(format!("sum-and-difference-{}.zpl", std::process::id()));
    /// z7.save([&(&x + &y), &(&x - &y)])?.write_file(&path)?;
    ///
    /// let snapshot = Snapshot::read_file(&path)?;
    /// let numbers = snapshot.builder().build()?.load(&snapshot)?;
    /// assert_eq!((&numbers[0] + &numbers[1]).to_string(), "6 + O(7^10)");
    /// # std::fs::remove_file(path).unwrap();
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Of kind [`Io`](ErrorKind::Io), if the file is read-only or cannot be written. The text goes first to
    /// a new file `zpl-….partial` beside it, so its directory must be writable too. Only a program that is
    /// killed leaves that file behind.
    pub fn write_file(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.replace(path)
            .map_err(|error| error.within(&format!("cannot write {}", path.display())))
    }

    /// Reads what [`write_file`](Self::write_file) wrote.
    ///
    /// # Errors
    ///
    /// Those of [`read_from`](Self::read_from), with the path.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let snapshot = File::open(path).map_err(io_error).and_then(Self::read_from);
        snapshot.map_err(|error| error.within(&format!("cannot read {}", path.display())))
    }

    /// Writes the text that `to_string` gives, a line at a time, and flushes the writer.
    ///
    /// ```
    /// use zpl_runtime::{Snapshot, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let (snapshot, mut bytes) = (z5.save([&z5.approx(17, 3)])?, Vec::new());
    /// snapshot.write_to(&mut bytes)?;
    /// assert_eq!(Snapshot::read_from(&bytes[..])?, snapshot);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Of kind [`Io`](ErrorKind::Io), if the writer fails.
    pub fn write_to(&self, mut writer: impl Write) -> Result<(), Error> {
        self.stream(&mut writer).map(drop)
    }

    /// Reads a snapshot's text to the end of the reader, a line at a time.
    ///
    /// # Errors
    ///
    /// Of kind [`Io`](ErrorKind::Io) if the reader fails; [`Parse`](ErrorKind::Parse), with the line, if the
    /// text is damaged or cut short; [`LimitExceeded`](ErrorKind::LimitExceeded) if it passes the
    /// [limit](crate::limits::MAX_SNAPSHOT_BYTES) or the system's memory.
    pub fn read_from(reader: impl Read) -> Result<Self, Error> {
        read(&mut BufReader::with_capacity(BUFFER_BYTES, reader))
    }

    /// Writes the text, and returns its length.
    pub(super) fn stream(&self, writer: &mut dyn Write) -> Result<u64, Error> {
        let out = BufWriter::with_capacity(BUFFER_BYTES, writer);
        let mut stream = Stream { out, bytes: 0, outcome: Ok(()) };
        let is_whole = self.write(&mut stream).is_ok();
        stream.outcome?;
        debug_assert!(is_whole, "only the stream can fail");
        stream.out.flush().map_err(io_error)?;
        Ok(stream.bytes)
    }

    fn replace(&self, path: &Path) -> Result<(), Error> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe must stay what it is.
            return self.write_to(File::create(path).map_err(io_error)?);
        }
        let permissions = old.map(|old| old.permissions());
        if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
            return Err(Error::new(ErrorKind::Io, "the file is read-only"));
        }
        let target = link_target(path).map_err(io_error)?;
        let directory = target.parent().filter(|parent| !parent.as_os_str().is_empty());
        let directory = directory.unwrap_or(Path::new("."));
        let mut draft = Draft::create(directory).map_err(io_error)?;
        if let Some(permissions) = permissions {
            // Some file systems have none to set.
            let _ = draft.file.set_permissions(permissions);
        }
        self.write_to(&draft.file)?;
        draft.file.sync_all().and_then(|()| fs::rename(&draft.path, &target)).map_err(io_error)?;
        draft.is_renamed = true;
        // This makes the new name outlast a power cut. Not every system can, and either file is whole.
        let _ = File::open(directory).and_then(|directory| directory.sync_all());
        Ok(())
    }
}

/// A writer of bytes as one of text, which keeps the cause of a failure.
struct Stream<'a> {
    out: BufWriter<&'a mut dyn Write>,
    bytes: u64,
    outcome: Result<(), Error>,
}

impl fmt::Write for Stream<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes += text.len() as u64;
        self.out.write_all(text.as_bytes()).map_err(|error| {
            self.outcome = Err(io_error(error));
            fmt::Error
        })
    }
}

/// A new file, which is removed in the end unless it was renamed.
struct Draft {
    path: PathBuf,
    file: File,
    is_renamed: bool,
}

impl Draft {
    fn create(directory: &Path) -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        loop {
            let count = COUNT.fetch_add(1, Ordering::Relaxed);
            let path = directory.join(format!("zpl-{}-{count}.partial", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => return file.map(|file| Self { path, file, is_renamed: false }),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The path that the symbolic links at `path` lead to, whether or not a file is there.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links do not end"))
}

fn io_error(error: io::Error) -> Error {
    Error::new(ErrorKind::Io, error.to_string())
}
