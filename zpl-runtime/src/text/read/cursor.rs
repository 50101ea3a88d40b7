//! Stepping through the tokens of a text.

use super::fault::{Fault, Reading, abridged};
use super::lexer::{Bracket, Lexer, Symbol, Token, is_mod_operator};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    lexer: Lexer<'a>,
    /// The first token that has not been taken.
    pub(super) next: Token<'a>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut lexer = Lexer::new(text);
        Self { next: lexer.token(), lexer }
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.next, self.lexer.token())
    }

    /// Goes on from this byte, inside a token that has been taken or is the next.
    pub(super) fn resume_at(&mut self, offset: usize) {
        self.lexer.offset = offset;
        self.next = self.lexer.token();
    }

    /// Reads from the next token on as a table of bare lines: see [`Lexer::split_lines`].
    pub(super) fn split_lines(&mut self, separator: char) {
        self.lexer.split_lines(self.next.start, separator);
        self.next = self.lexer.token();
    }

    /// The token after the next.
    pub(super) fn second(&self) -> Token<'a> {
        self.lexer.clone().token()
    }

    pub(super) fn sees(&self, symbol: Symbol) -> bool {
        self.next.symbol == symbol
    }

    /// Takes the next token if it is `symbol`.
    pub(super) fn skip(&mut self, symbol: Symbol) -> bool {
        let is_there = self.sees(symbol);
        if is_there {
            self.take();
        }
        is_there
    }

    /// Takes a sign if there is one, and tells whether it is a minus.
    pub(super) fn is_negated(&mut self) -> bool {
        !self.skip(Symbol::Plus) && self.skip(Symbol::Minus)
    }

    /// Takes the next token, which must be `symbol`. `wanted` describes it.
    pub(super) fn expect(&mut self, symbol: Symbol, wanted: &str) -> Reading<Token<'a>> {
        if self.sees(symbol) { Ok(self.take()) } else { Err(self.unexpected(wanted)) }
    }

    /// Takes the next token if it is one of these opening brackets.
    pub(super) fn open(&mut self, brackets: &[Bracket]) -> Option<Bracket> {
        brackets.iter().copied().find(|&bracket| self.skip(Symbol::Open(bracket)))
    }

    pub(super) fn close(&mut self, bracket: Bracket) -> Reading<()> {
        let wanted = match bracket {
            Bracket::Round => "`)`",
            Bracket::Square => "`]`",
            Bracket::Curly => "`}`",
        };
        self.expect(Symbol::Close(bracket), wanted).map(drop)
    }

    /// Refuses whatever is left.
    pub(super) fn finish(&self) -> Reading<()> {
        if self.sees(Symbol::End) {
            return Ok(());
        }
        Err(Fault::new(self.next.start, format!("unexpected trailing text {}", self.found())))
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Fault {
        Fault::new(self.next.start, format!("expected {wanted}, found {}", self.found()))
    }

    fn found(&self) -> String {
        let Token { symbol, text, .. } = self.next;
        match (symbol, text.chars().next()) {
            (Symbol::End, _) => "the end of the text".into(),
            (Symbol::Digits, _) => format!("`...{}`", abridged(text)),
            (Symbol::Bar, _) => "`|` (digits between bars start with `...`)".into(),
            _ if is_mod_operator(text) => {
                format!("`{text}` (write a residue as `Mod(a, m)`)")
            }
            (Symbol::Unknown, Some('.')) => {
                "`.` (write a fraction with `/`, a product with `*`, and digits after `...`)".into()
            }
            (Symbol::Unknown, Some('\0' | '\u{fffd}')) => {
                format!("`{}` (was the text decoded in the right encoding?)", abridged(text))
            }
            // It may look like a character that we know, or like nothing.
            (Symbol::Unknown, Some(c)) if !c.is_ascii() => format!("`{c}` (U+{:04X})", c as u32),
            _ => format!("`{}`", abridged(text)),
        }
    }
}
