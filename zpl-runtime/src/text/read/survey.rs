//! What separates the entries of a vector or a matrix, found before any is read.

use super::cursor::Cursor;
use super::grammar::Spacing;
use super::lexer::{Bracket, Symbol, Token};
use super::precision::is_mod_function;

/// What the brackets at a cursor, and those that follow them, hold.
pub(super) struct Survey {
    /// Whether the first brackets hold rows in round ones, as in `[(1, 2), (3, 4)]`. If each pair of round
    /// brackets could hold one number, it is taken to: `[(1), (2 -3)]` is one row.
    pub(super) has_round_rows: bool,
    pub(super) spacing: Spacing,
    pub(super) has_bigoh: bool,
}

impl Survey {
    pub(super) fn new(mut cursor: Cursor<'_>) -> Self {
        let (mut has_comma, mut has_inner_comma, mut has_inner_space) = (false, false, false);
        let mut has_bigoh = false;
        let mut previous = cursor.take();
        let starts_round = cursor.sees(Symbol::Open(Bracket::Round));
        let mut depth = 1usize;
        // The depth inside the brackets of the outermost `Mod` that is open.
        let mut call = None;
        while !cursor.sees(Symbol::End) {
            let token = cursor.take();
            let is_inner = starts_round && depth == 2 && call.is_none();
            has_inner_space |= is_inner && is_boundary(&previous, &token);
            match token.symbol {
                Symbol::Open(_) => {
                    depth += 1;
                    call = call.or(is_mod_function(&previous).then_some(depth));
                }
                Symbol::Close(_) => {
                    call = call.filter(|&call| call != depth);
                    depth = depth.saturating_sub(1);
                }
                Symbol::Comma if call.is_none() => {
                    has_comma = true;
                    has_inner_comma |= is_inner;
                }
                Symbol::BigOh => has_bigoh = true,
                _ => {}
            }
            previous = token;
        }
        let has_round_rows = has_inner_comma || has_inner_space;
        // Spaces separate entries only where nothing else does.
        let has_comma = if has_round_rows { has_inner_comma } else { has_comma };
        let spacing = if has_comma { Spacing::Ignored } else { Spacing::Separates };
        Self { has_round_rows, spacing, has_bigoh }
    }
}

/// Whether no number can hold these two tokens in a row, though a list of numbers can.
fn is_boundary(first: &Token<'_>, second: &Token<'_>) -> bool {
    const CLOSE: Symbol = Symbol::Close(Bracket::Round);
    match (first.symbol, second.symbol) {
        (Symbol::Open(Bracket::Round), CLOSE) => true,
        (
            Symbol::Integer | Symbol::Digits | Symbol::Superscript | CLOSE,
            Symbol::Integer | Symbol::Digits | Symbol::BigOh,
        ) => second.follows_space(),
        _ => false,
    }
}

/// What stands between the entries of `text`, a table of bare lines at the cursor: a comma, else a
/// semicolon, else a tab. The result `'\n'` means that spaces do.
pub(super) fn separator(text: &str, mut cursor: Cursor<'_>) -> char {
    let mut depth = 0usize;
    let has_tab = text.split(['\n', '\r']).any(|line| line.trim().contains('\t'));
    let mut found = if has_tab { '\t' } else { '\n' };
    loop {
        match cursor.take().symbol {
            Symbol::End => return found,
            Symbol::Open(_) => depth += 1,
            Symbol::Close(_) => depth = depth.saturating_sub(1),
            Symbol::Comma if depth == 0 => return ',',
            Symbol::Semicolon => found = ';',
            _ => {}
        }
    }
}
