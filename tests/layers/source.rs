//! A crate's files, and which of them each one uses. It reads tokens, so it sees into macros too.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Names from the crate's root on.
pub type Path = Vec<String>;

pub struct Crate {
    /// One for each file.
    pub modules: BTreeMap<Path, Module>,
}

pub struct Module {
    /// Without the tests at the file's end.
    pub tokens: Vec<TokenTree>,
    /// The paths that it names, in the crate or not.
    named: Vec<Path>,
    /// What each name that it imports stands for; `*` for the last glob. Those of its inline modules
    /// start with the module's name.
    imports: BTreeMap<Path, Path>,
}

impl Crate {
    /// A crate of this repository, without its tests.
    pub fn read(name: &str) -> Self {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let (mut files, mut pending) = (Vec::new(), vec![root.clone()]);
        while let Some(path) = pending.pop() {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            if path.is_dir() && name != "snapshots" && !name.ends_with("tests") {
                pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if let Some(name) = name.strip_suffix(".rs").filter(|it| !it.ends_with("tests"))
            {
                files.push([name.to_owned(), std::fs::read_to_string(&path).unwrap()]);
            }
        }
        assert!(files.len() > 20);
        Self::new(files.iter().map(|[name, text]| [&**name, text]))
    }

    /// From each file's name, as in `ring/mod`, and its text.
    pub fn new<'a>(files: impl IntoIterator<Item = [&'a str; 2]>) -> Self {
        let module = |[name, text]: [&str; 2]| {
            let names = name.split('/').filter(|name| !["lib", "mod"].contains(name));
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let tokens = Vec::from_iter(code.parse::<TokenStream>().unwrap());
            let mut module =
                Module { tokens: tokens.clone(), named: Vec::new(), imports: BTreeMap::new() };
            let path: Path = names.map(String::from).collect();
            module.scan(&tokens, &path, &[]);
            (path, module)
        };
        Self { modules: files.into_iter().map(module).collect() }
    }

    /// The files that define what `module` names.
    pub fn used_by(&self, module: &Path) -> impl Iterator<Item = Path> {
        self.modules[module].named.iter().map(|path| self.definer(path))
    }

    /// The file that a path ends in, after every re-export.
    fn definer(&self, path: &[String]) -> Path {
        let is_file = |&length: &usize| self.modules.contains_key(&path[..length]);
        let Some(length) = (0..=path.len()).rfind(is_file) else { return Path::new() };
        let (file, rest) = path.split_at(length);
        let imports = &self.modules[file].imports;
        for count in 1..=rest.len() {
            let glob = [&rest[..count - 1], &["*".into()]].concat();
            let by_glob = || Some([imports.get(&glob)?, &rest[count - 1..count]].concat());
            let origin =
                imports.get(&rest[..count]).cloned().or_else(|| by_glob().filter(|_| count > 1));
            // A name from another crate looks like one of the file's own.
            let is_ours = |origin: &Path| {
                !origin.starts_with(file)
                    || origin.get(..=length).is_some_and(|it| self.modules.contains_key(it))
            };
            if let Some(origin) = origin.filter(is_ours) {
                return self.definer(&[&origin, &rest[count..]].concat());
            }
        }
        file.to_vec()
    }
}

impl Module {
    /// Reads the tokens of the `inline` module of a `file`.
    fn scan(&mut self, tokens: &[TokenTree], file: &[String], inline: &[String]) {
        let before = |i: usize, back| i.checked_sub(back).map(|i| &tokens[i]);
        for (i, token) in tokens.iter().enumerate() {
            let follows = |back, text| before(i, back).is_some_and(|token| is(token, text));
            match token {
                TokenTree::Group(_) if follows(1, "pub") => {}
                TokenTree::Group(group) => {
                    let name = before(i, 1).filter(|_| follows(2, "mod")).map(ToString::to_string);
                    let inline = [inline, name.as_slice()].concat();
                    self.scan(&Vec::from_iter(group.stream()), file, &inline);
                }
                TokenTree::Ident(_) if !(follows(1, ":") && follows(2, ":")) => {
                    let is_import = follows(1, "use");
                    let is_path = tokens
                        .get(i + 1..i + 3)
                        .is_some_and(|next| next.iter().all(|it| is(it, ":")));
                    if !is_import && !is_path {
                        continue;
                    }
                    for Leaf { path, name } in leaves(&tokens[i..], [file, inline].concat()) {
                        self.named.push(path.clone());
                        if is_import {
                            self.imports.insert([inline, &[name]].concat(), path);
                        }
                    }
                }
                _ => {}
            }
        }
    }
}

pub fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// One of the paths of `a::{b, c as d}`.
struct Leaf {
    path: Path,
    /// The name that an import gives it.
    name: String,
}

/// The paths that `tokens` start with, from `path` on.
fn leaves(tokens: &[TokenTree], mut path: Path) -> Vec<Leaf> {
    match tokens.first() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
            let tokens = Vec::from_iter(group.stream());
            let parts = tokens.split(|token| is(token, ",")).filter(|part| !part.is_empty());
            return parts.flat_map(|part| leaves(part, path.clone())).collect();
        }
        Some(TokenTree::Ident(name)) if name == "crate" => path.clear(),
        Some(TokenTree::Ident(name)) if name == "super" => drop(path.pop()),
        Some(TokenTree::Ident(name)) if name == "self" => {}
        Some(TokenTree::Ident(name)) => path.push(name.to_string()),
        Some(star) if is(star, "*") => return vec![Leaf { path, name: "*".into() }],
        _ => return vec![Leaf { path, name: String::new() }],
    }
    match &tokens[1..] {
        [a, b, rest @ ..] if is(a, ":") && is(b, ":") => leaves(rest, path),
        [word, name, ..] if is(word, "as") => vec![Leaf { path, name: name.to_string() }],
        _ => vec![Leaf { name: path.last().cloned().unwrap_or_default(), path }],
    }
}
