use zpl_runtime::prelude::*;

pub struct Token;

impl std::ops::Add<i64> for Token {
    type Output = Token;

    fn add(self, _: i64) -> Token {
        self
    }
}

#[track_precision]
pub fn f(token: Token) -> Token {
    let later = || token + 1;
    later()
}

fn main() {}
