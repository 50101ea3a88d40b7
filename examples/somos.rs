//! The SOMOS-4 sequence from the paper, in all four models.

use zpl_runtime::prelude::*;

#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, ((b * d + c * c) / a)?);
    }
    Ok(d)
}

fn main() -> Result<(), Error> {
    println!("SOMOS-4 over Z_2 from 1, 1, 1, 3, each known to 15 digits\n");
    println!("{:14}{:>20}{:>20}", "", "term 18", "term 100");
    let mut refusals = Vec::new();
    for &model in Model::ALL {
        let z2 = Ring::zp(2, model).relative_cap(30).print_mode(PrintMode::Digits).build()?;
        print!("{model:14}");
        for n in [18, 100] {
            match somos4([1, 1, 1, 3].map(|u| z2.approx(u, 15)), n) {
                Ok(term) => print!("{term:>20}"),
                Err(error) => {
                    print!("{:>20}", "refused");
                    refusals.push(format!("{model}, term {n}: {error}"));
                }
            }
        }
        println!();
    }
    println!("\n{}", refusals.join("\n"));
    Ok(())
}
