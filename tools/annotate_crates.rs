//! Puts `#[track_precision]` on every function of some published crates, runs their own tests, and
//! measures what the attribute costs the compiler.
//!
//! `cargo run --example annotate_crates [-- ARGUMENTS FOR cargo test]`
//!
//! Cargo fetches the sources. The copies and their builds stay under `target/annotated`.

use std::error::Error;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs};

use proc_macro2::{Delimiter, LineColumn, TokenStream, TokenTree};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Names and versions.
const CRATES: [(&str, &str); 3] =
    [("num-integer", "0.1.47"), ("num-rational", "0.4.2"), ("statrs", "0.19.1")];

const ATTRIBUTE: &str = "#[::zpl_runtime::track_precision] ";

/// A build's time is the least of this many.
const RUNS: usize = 3;

fn main() -> Result<()> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let work = Workshop { root: repository.join("target/annotated") };
    let test_arguments: Vec<String> = env::args().skip(1).collect();

    let mut rows = Vec::new();
    for (name, version) in CRATES {
        let copy = work.copy_of(name, version)?;
        let runtime = repository.join("zpl-runtime");
        run(work.cargo(&copy).args(["add", "--quiet", "zpl-runtime", "--path"]).arg(runtime))?;

        let plain = work.build(&copy)?;
        let functions = annotate_directory(&copy.join("src"))?;
        let annotated = work.build(&copy)?;
        run(work.cargo(&copy).args(["test", "--quiet"]).args(&test_arguments))?;

        let (before, after) = (plain.time.as_secs_f64(), annotated.time.as_secs_f64());
        rows.push(format!(
            "| {name} {version} | {functions} | {before:.2} s | {after:.2} s | {:.1} | {} |",
            after / before,
            annotated.warnings.saturating_sub(plain.warnings),
        ));
    }
    println!("All their tests passed.\n");
    println!("| Crate | Functions | Plain | Annotated | Ratio | New warnings |");
    println!("| --- | --- | --- | --- | --- | --- |");
    println!("{}", rows.join("\n"));
    Ok(())
}

/// The directory that holds the copies.
struct Workshop {
    root: PathBuf,
}

/// A debug build of one library, without its dependencies.
struct Build {
    time: Duration,
    warnings: usize,
}

impl Workshop {
    fn cargo(&self, package: &Path) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(package);
        command.env("CARGO_TARGET_DIR", self.root.join("target")).env("CARGO_INCREMENTAL", "0");
        command
    }

    /// A fresh copy of a published crate, as a workspace of its own.
    fn copy_of(&self, name: &str, version: &str) -> Result<PathBuf> {
        let fetcher = self.root.join("fetch");
        fs::create_dir_all(fetcher.join("src"))?;
        fs::write(fetcher.join("src/lib.rs"), "")?;
        let manifest = format!(
            "[workspace]\n[package]\nname = \"fetch\"\nedition = \"2024\"\n\
             [dependencies]\n{name} = \"={version}\"\n"
        );
        fs::write(fetcher.join("Cargo.toml"), manifest)?;
        let output = self.cargo(&fetcher).args(["metadata", "--format-version=1"]).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        let metadata: serde_json::Value = serde_json::from_slice(&output.stdout)?;
        let source = (metadata["packages"].as_array().into_iter().flatten())
            .find(|package| package["name"] == name && package["version"] == version)
            .and_then(|package| Path::new(package["manifest_path"].as_str()?).parent())
            .ok_or_else(|| format!("Cargo did not fetch {name} {version}"))?;

        let copy = self.root.join(name);
        if copy.exists() {
            fs::remove_dir_all(&copy)?;
        }
        for file in files(source)?.iter().filter(|file| !file.ends_with("Cargo.lock")) {
            let destination = copy.join(file.strip_prefix(source)?);
            fs::create_dir_all(destination.parent().unwrap_or(&copy))?;
            fs::write(destination, fs::read(file)?)?;
        }
        let manifest = fs::read_to_string(copy.join("Cargo.toml"))?;
        fs::write(copy.join("Cargo.toml"), format!("{manifest}\n[workspace]\n"))?;
        // Only the benchmarks need it, and it is slow to build.
        if manifest.contains("[dev-dependencies.criterion]") {
            run(self.cargo(&copy).args(["remove", "--quiet", "--dev", "criterion"]))?;
        }
        Ok(copy)
    }

    fn build(&self, package: &Path) -> Result<Build> {
        run(self.cargo(package).args(["build", "--quiet"]))?;
        let mut best = Build { time: Duration::MAX, warnings: 0 };
        for _ in 0..RUNS {
            let root = fs::File::options().append(true).open(package.join("src/lib.rs"))?;
            root.set_modified(SystemTime::now())?;
            let (start, used) = (Instant::now(), processor_time());
            let output = self.cargo(package).args(["build", "--message-format=short"]).output()?;
            let time = processor_time().zip(used).map_or(start.elapsed(), |(now, then)| now - then);
            best.time = best.time.min(time);
            let messages = String::from_utf8_lossy(&output.stderr);
            best.warnings = messages.lines().filter(|line| line.starts_with("src")).count();
        }
        Ok(best)
    }
}

/// The processor time of the child processes so far, where Linux tells it. Unlike the time on the
/// clock, it hardly depends on what else the machine is doing.
fn processor_time() -> Option<Duration> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    // `cutime` and `cstime`, in hundredths of a second.
    let fields = status.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    let ticks = fields.map(|field| field.parse::<u64>().ok()).sum::<Option<u64>>()?;
    Some(Duration::from_millis(10 * ticks))
}

fn run(command: &mut Command) -> Result<()> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

fn files(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        found.extend(if path.is_dir() { files(&path)? } else { vec![path] });
    }
    Ok(found)
}

/// Annotates the functions in every Rust file, and counts them.
fn annotate_directory(directory: &Path) -> Result<usize> {
    let mut count = 0;
    for file in files(directory)?.iter().filter(|file| file.extension() == Some(OsStr::new("rs"))) {
        let text = fs::read_to_string(file)?;
        let starts = function_starts(text.parse()?);
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        for start in starts.iter().rev() {
            let line = &mut lines[start.line - 1];
            let offset = line.chars().take(start.column).map(char::len_utf8).sum();
            line.insert_str(offset, ATTRIBUTE);
        }
        fs::write(file, lines.join("\n"))?;
        count += starts.len();
    }
    Ok(count)
}

/// Where each function with a body and without `const` starts, in order. Going by tokens finds
/// those inside `macro_rules!` too.
fn function_starts(tokens: TokenStream) -> Vec<LineColumn> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut starts = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            starts.extend(function_starts(group.stream()));
        } else if is_word(token, &["fn"]) && is_definition(&tokens[at + 1..]) {
            let qualifiers = &tokens[start_of_qualifiers(&tokens[..at])..=at];
            if !qualifiers.iter().any(|qualifier| is_word(qualifier, &["const"])) {
                starts.push(qualifiers[0].span().start());
            }
        }
    }
    starts
}

/// Whether the tokens after `fn` have a name and a body.
fn is_definition(rest: &[TokenTree]) -> bool {
    let end = rest.iter().find_map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(true),
        TokenTree::Punct(punct) if punct.as_char() == ';' => Some(false),
        _ => None,
    });
    !matches!(rest.first(), Some(TokenTree::Group(_))) && end == Some(true)
}

fn start_of_qualifiers(before: &[TokenTree]) -> usize {
    match before {
        [rest @ .., last] if is_word(last, &["pub", "const", "async", "unsafe"]) => {
            start_of_qualifiers(rest)
        }
        // `pub(crate)` and `extern "C"`
        [rest @ .., word, _] if is_word(word, &["pub", "extern"]) => start_of_qualifiers(rest),
        _ => before.len(),
    }
}

fn is_word(token: &TokenTree, words: &[&str]) -> bool {
    matches!(token, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
}
