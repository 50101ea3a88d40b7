//! FLINT, through the program `benches/flint_jobs.c`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub struct Flint {
    program: PathBuf,
}

impl Flint {
    /// Compiles the program, against the FLINT under `ZPL_FLINT_PREFIX` or else the system's.
    ///
    /// # Errors
    ///
    /// Advice, if that fails.
    pub fn build() -> Result<Self, String> {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("flint_jobs");
        let mut command = Command::new("cc");
        command.arg("-O2").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/flint_jobs.c"));
        if let Ok(prefix) = std::env::var("ZPL_FLINT_PREFIX") {
            command.args([format!("-I{prefix}/include"), format!("-L{prefix}/lib")]);
            command.arg(format!("-Wl,-rpath,{prefix}/lib"));
        }
        let cause = match command.args(["-lflint", "-lgmp", "-o"]).arg(&program).output() {
            Ok(output) if output.status.success() => return Ok(Self { program }),
            Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
            Err(error) => format!("`cc` does not run: {error}\n"),
        };
        Err(format!(
            "{cause}To install FLINT 3:\n  micromamba create -p target/flint -c conda-forge libflint\n  \
             export ZPL_FLINT_PREFIX=$PWD/target/flint"
        ))
    }

    /// The processor time of one call.
    pub fn time(&self, job: &str, p: u32, digits: i64, size: usize) -> Duration {
        let numbers = [p.to_string(), digits.to_string(), size.to_string()];
        let output = Command::new(&self.program).arg(job).args(numbers).output().expect("it runs");
        let seconds = String::from_utf8_lossy(&output.stdout).trim().parse();
        Duration::from_secs_f64(seconds.unwrap_or_else(|_| panic!("FLINT has not timed {job}")))
    }
}
