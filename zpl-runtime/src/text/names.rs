//! The names of variables, and their spellings in Unicode and LaTeX.

use std::borrow::Cow;

/// The Greek letters that LaTeX has a command for.
#[rustfmt::skip]
const GREEK: [(char, &str); 40] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ϵ', "epsilon"),
    ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"),
    ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"),
    ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('ϕ', "phi"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    // The micro sign, which keyboards have.
    ('µ', "mu"),
];

/// LaTeX's accents, each with the letters that have it, and those letters without it.
const ACCENTS: [[&str; 3]; 6] = [
    ["acute", "áéíóúýÁÉÍÓÚÝ", "aeiouyAEIOUY"],
    ["grave", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"],
    ["hat", "âêîôûŷÂÊÎÔÛ", "aeiouyAEIOU"],
    ["ddot", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"],
    ["tilde", "ãñõÃÑÕ", "anoANO"],
    ["check", "čěřšžČĚŘŠŽ", "cerszCERSZ"],
];

/// The commands that set a word in a font.
const FONTS: [&str; 2] = [r"\mathit{", r"\mathrm{"];

/// The longest subscript or word between braces, in bytes. It keeps the search for `}` short.
const LONGEST_GROUP: usize = 1000;

pub(super) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

fn is_letter(c: char) -> bool {
    // Unicode counts as a letter the circumflex that some PDFs have for `^`.
    c.is_alphabetic() && c != 'ˆ'
}

fn is_greek(word: &str) -> bool {
    GREEK.iter().any(|(_, name)| *name == word)
}

pub(super) fn is_prime_name(name: &str) -> bool {
    matches!(&*plain(name), "p" | "𝑝")
}

/// The length in bytes of the start of `text` whose characters pass `test`.
pub(super) fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The length in bytes of the name that `text` starts with: `x1`, `θ₁`, `\alpha_{2}`,
/// `\mathit{foo}`, or Magma's `R.1` and `$.1`.
pub(super) fn length(text: &str) -> Option<usize> {
    let mut end = if let Some(index) = text.strip_prefix('$') {
        index_length(index).map(|_| 1)?
    } else if text.starts_with(is_letter) {
        0
    } else {
        command_length(text)?
    };
    if end == 0 || text[end..].starts_with(|c| c == '_' || SUBSCRIPTS.contains(c)) {
        let belongs = |c| is_letter(c) || matches!(c, '0'..='9' | '_' | '₀'..='₉');
        end += run(&text[end..], belongs);
    }
    let rest = &text[end..];
    let suffix = if text[..end].ends_with('_') {
        group_length(rest).or_else(|| command_length(rest))
    } else {
        index_length(rest)
    };
    Some(end + suffix.unwrap_or(0))
}

/// The length of the `.1` of `R.1`, if `text` starts with such an index.
fn index_length(text: &str) -> Option<usize> {
    let digits = run(text.strip_prefix('.')?, |c| c.is_ascii_digit());
    (digits > 0).then_some(1 + digits)
}

/// The length of the `\theta` or `\mathit{foo}` that `text` starts with.
fn command_length(text: &str) -> Option<usize> {
    let word = text.strip_prefix('\\')?;
    let end = 1 + run(word, |c| c.is_ascii_alphabetic());
    if FONTS.iter().any(|font| text.starts_with(font)) {
        return Some(end + group_length(&text[end..])?);
    }
    is_greek(&text[1..end]).then_some(end)
}

/// The length of the word in braces that `text` starts with: the `{foo}` of `\mathit{foo}` or `x_{foo}`.
fn group_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (index, c) in text.char_indices().take_while(|(index, _)| *index < LONGEST_GROUP) {
        match c {
            '{' => depth += 1,
            _ if depth == 0 => return None,
            '}' if depth == 1 => return (index > 1).then_some(index + 1),
            '}' => depth -= 1,
            _ if c.is_alphanumeric() || r"\_[],.$".contains(c) => {}
            _ => return None,
        }
    }
    None
}

/// `name` without LaTeX's markup, and with subscripts on the line: `\theta_{1}` is `theta_1`.
fn plain(name: &str) -> Cow<'_, str> {
    if !name.contains(|c| matches!(c, '\\' | '{' | '₀'..='₉')) {
        return name.into();
    }
    let mut plain = String::new();
    let mut is_lowered = false;
    for c in FONTS.iter().fold(name.to_owned(), |name, font| name.replace(font, "")).chars() {
        let digit = SUBSCRIPTS.chars().zip('0'..='9').find(|pair| pair.0 == c);
        match digit {
            Some((_, digit)) if is_lowered => plain.push(digit),
            Some((_, digit)) => plain.extend(['_', digit]),
            None if r"\{}[]".contains(c) => {}
            None => plain.push(c),
        }
        is_lowered = digit.is_some();
    }
    plain.into()
}

/// The spelling by which names are compared: `θ₁`, `\theta_{1}` and `theta_1` all give `theta_1`.
fn key(name: &str) -> String {
    let spell = |c: char| GREEK.iter().find(|pair| pair.0 == c).map_or(c.into(), |g| g.1.into());
    plain(name).chars().map(spell).collect::<Vec<String>>().concat()
}

pub(super) fn are_the_same(a: &str, b: &str) -> bool {
    a == b || key(a) == key(b)
}

/// The positions in `names` of those that `written` may stand for. LaTeX has `x_{1}` for both `x1`
/// and `x_1`, and Magma's `$.2` is the second variable.
pub(super) fn candidates(written: &str, names: &[String]) -> Vec<usize> {
    let positions = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&i| test(&names[i])).collect()
    };
    if let Some(position) = names.iter().position(|name| name == written) {
        return vec![position];
    }
    if let Some(index) = written.strip_prefix("$.").and_then(|n| n.parse::<usize>().ok()) {
        return index.checked_sub(1).filter(|&i| i < names.len()).into_iter().collect();
    }
    let exact = positions(&|name| written.starts_with(FONTS[0]) && verbatim(name) == written);
    if !exact.is_empty() {
        return exact;
    }
    let wanted = key(written);
    let has_subscript = written.contains(|c| matches!(c, '{' | '₀'..='₉'));
    let joined = if has_subscript { wanted.replacen('_', "", 1) } else { wanted.clone() };
    positions(&|name| [&wanted, &joined].contains(&&key(name)) || latex(name) == written)
}

/// Whether `name` is set as one symbol, so that it can multiply without a sign.
pub(super) fn is_one_symbol(name: &str) -> bool {
    name.chars().nth(1).is_none() || name.contains(|c| matches!(c, '\\' | '_' | '₀'..='₉'))
}

/// `name` in LaTeX, as SageMath sets it: `theta1` is `\theta_{1}`.
pub(crate) fn latex(name: &str) -> String {
    if name.contains(['\\', '{']) && compiles(name) {
        return name.into();
    } else if FONTS.iter().any(|font| name.starts_with(font)) {
        return verbatim(&name[FONTS[0].len()..].replacen('}', "", 1));
    }
    let name = plain(name);
    let (stem, subscript) = name.split_once('_').unwrap_or_else(|| {
        name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
    });
    if name.contains('.') || name.ends_with('_') {
        verbatim(&name)
    } else if subscript.is_empty() {
        symbol(stem)
    } else {
        format!("{}_{{{}}}", symbol(stem), symbol(subscript))
    }
}

/// The names of a ring's variables in LaTeX, each so that it stands for no other.
pub(crate) fn distinct_in_latex(names: &[String]) -> Vec<String> {
    let spell = |(position, name): (usize, &String)| {
        Some(latex(name))
            .filter(|latex| candidates(latex, names) == [position])
            .unwrap_or_else(|| verbatim(name))
    };
    names.iter().enumerate().map(spell).collect()
}

/// A stem or a subscript in LaTeX: a Greek letter's command, a letter or a number, or else a word in italics.
fn symbol(word: &str) -> String {
    let is_one_letter = word.chars().nth(1).is_none();
    match key(word) {
        name if is_greek(&name) && (is_one_letter || name == word) => format!(r"\{name}"),
        _ if word.len() == 1 && word.starts_with(|c| c != '$' && c != '_') => word.into(),
        _ if word.bytes().all(|c| c.is_ascii_digit()) => word.into(),
        _ => verbatim(word),
    }
}

/// `word` in italics. A character that LaTeX cannot set without a package shows its code point.
fn verbatim(word: &str) -> String {
    let spell = |c: char| {
        let greek = GREEK.iter().find(|pair| pair.0 == c).map(|(_, name)| format!(r"{{\{name}}}"));
        let accented = ACCENTS.iter().find_map(|[accent, with, without]| {
            let (_, letter) = with.chars().zip(without.chars()).find(|pair| pair.0 == c)?;
            Some(format!(r"\{accent}{{{letter}}}"))
        });
        greek.or(accented).unwrap_or_else(|| match c {
            '_' | '$' => format!(r"\{c}"),
            'ℓ' => r"{\ell}".into(),
            _ if c.is_ascii() && !r"\{}".contains(c) => c.into(),
            _ => format!("[U{:04X}]", c as u32),
        })
    };
    format!("{}{}}}", FONTS[0], word.chars().map(spell).collect::<String>())
}

/// Whether a name that was given in LaTeX compiles, provided that its commands are defined.
fn compiles(name: &str) -> bool {
    /// Takes a character, a command or a group off `text`, unless it is faulty or a `_`.
    fn after_atom(text: &str) -> Option<&str> {
        let rest = text.get(1..)?;
        match text.as_bytes()[0] {
            b'{' => after_atoms(rest)?.strip_prefix('}'),
            b'\\' if FONTS.iter().any(|font| text.starts_with(font)) => {
                after_atom(&text[FONTS[0].len() - 1..])
            }
            b'\\' => match run(rest, |c| c.is_ascii_alphabetic()) {
                0 => rest.strip_prefix(['_', '$', ',']),
                length => Some(&rest[length..]),
            },
            b'_' | b'$' | b'}' => None,
            _ => Some(rest),
        }
    }
    /// Takes atoms and their subscripts off `text`, up to a `}` or the end.
    fn after_atoms(mut text: &str) -> Option<&str> {
        while !text.is_empty() && !text.starts_with('}') {
            text = match text.strip_prefix('_') {
                Some(subscript) => after_atom(subscript).filter(|rest| !rest.starts_with('_'))?,
                None => after_atom(text)?,
            };
        }
        Some(text)
    }
    after_atoms(name) == Some("")
}
