//! Z_p and Q_p.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime::{self as zpl, Exponent, Model, PrintMode};

use crate::base::BaseRing;
use crate::call::{Call, Outcome, Reply, attempt, call, exception, watch_without_ring};
use crate::export::{Export, Plain};
use crate::gate::Gated;
use crate::jobs;
use crate::operand::{Each, Entry, Integer, Operand, Precision, wrong_type};
use crate::snapshot::Snapshot;

const MODELS: [(&str, Model); 4] = [
    ("proved", Model::LatticeProved),
    ("cap", Model::LatticeCap),
    ("float", Model::LatticeFloat),
    ("interval", Model::Interval),
];

/// `Settings` of `_records.py`.
#[derive(FromPyObject)]
struct Settings {
    model: String,
    cap: Option<i64>,
    absolute_cap: Option<Precision>,
    sketched: Option<usize>,
    seed: u64,
    refuse_guesses: bool,
    memory_limit: Option<u64>,
    print_mode: String,
}

impl Settings {
    fn model(&self, py: Python) -> PyResult<Model> {
        let short = MODELS.iter().find(|(name, _)| *name == self.model).map(|&(_, model)| model);
        short.or_else(|| self.model.parse().ok()).ok_or_else(|| {
            let names = MODELS.map(|(name, _)| name);
            exception(
                py,
                "InvalidRing",
                &format!("{:?} is not a model: use one of {names:?}", self.model),
            )
        })
    }

    fn apply_to(&self, builder: zpl::RingBuilder) -> Outcome<zpl::RingBuilder> {
        let mut builder = builder.seed(self.seed).print_mode(self.print_mode.parse()?);
        builder = self.cap.into_iter().fold(builder, zpl::RingBuilder::relative_cap);
        builder = self.sketched.into_iter().fold(builder, zpl::RingBuilder::sketched);
        builder = self.memory_limit.into_iter().fold(builder, zpl::RingBuilder::memory_limit);
        if self.refuse_guesses {
            builder = builder.refuse_guesses();
        }
        Ok(match self.absolute_cap {
            Some(Precision(Exponent::Finite(cap))) => builder.absolute_cap(cap),
            Some(Precision(Exponent::Infinite)) => builder.no_absolute_cap(),
            None => builder,
        })
    }
}

pub type Numbers<'py> = Each<Operand<'py>>;

impl Numbers<'_> {
    pub fn numbers(&self, call: &Call) -> Outcome<Vec<zpl::Padic>> {
        self.map(|x| x.element(call.ring(), call))
    }
}

/// Z_p or Q_p in one model, with the tracker that its numbers share. `Zp` and `Qp` make one.
///
/// Numbers of two rings never mix, even if the settings are equal.
#[pyclass(module = "zpl_padic", frozen, weakref, extends = BaseRing)]
pub struct Ring(pub Gated);

impl Ring {
    fn initializer(ring: zpl::Ring) -> PyClassInitializer<Self> {
        PyClassInitializer::from(BaseRing).add_subclass(Self(Gated::new(ring)))
    }

    /// The Python object of a ring that has none yet.
    pub fn wrap(py: Python<'_>, ring: zpl::Ring) -> PyResult<Bound<'_, Self>> {
        Bound::new(py, Self::initializer(ring))
    }
}

/// The ring of a value that a call has opened, which is the call's own.
impl Export for zpl::Ring {
    fn export(self, call: &Call) -> Outcome {
        debug_assert!(self == *call.ring());
        Ok(call.owner.clone().into_any().unbind())
    }
}

#[pymethods]
impl Ring {
    #[new]
    fn new(
        py: Python,
        p: Integer,
        is_field: bool,
        settings: Settings,
    ) -> PyResult<PyClassInitializer<Self>> {
        let model = settings.model(py)?;
        let builder = if is_field { zpl::Ring::qp(p.0, model) } else { zpl::Ring::zp(p.0, model) };
        let builder = attempt(py, || settings.apply_to(builder))?;
        watch_without_ring(py, || builder.build()).map(Self::initializer)
    }

    /// The prime p.
    fn prime(&self, py: Python) -> Reply {
        self.0.ring.prime().plain(py)
    }

    /// How precision is tracked: "proved", "cap", "float" or "interval".
    fn model(&self) -> Option<&'static str> {
        MODELS.iter().find(|(_, model)| *model == self.0.ring.model()).map(|&(name, _)| name)
    }

    /// The most digits that a number keeps, counted from its first that is not zero.
    fn relative_cap(&self) -> i64 {
        self.0.ring.relative_cap()
    }

    /// The highest absolute precision of a number in "proved" and "cap", or `math.inf`.
    fn absolute_cap(&self, py: Python) -> Reply {
        match self.0.ring.absolute_cap() {
            i64::MAX => Exponent::Infinite.plain(py),
            cap => cap.plain(py),
        }
    }

    /// How numbers print.
    fn print_mode(&self) -> String {
        match self.0.ring.print_mode() {
            PrintMode::ValUnit => "val-unit".into(),
            mode => mode.to_string().to_lowercase(),
        }
    }

    /// Whether this is Q_p, which takes inputs of negative valuation.
    fn is_field(&self) -> bool {
        self.0.ring.is_field()
    }

    /// The number of variables that some Python object still holds.
    fn live_variables(&self) -> usize {
        self.0.ring.live_variables()
    }

    /// The number of variables created so far: one for each input and each operator.
    fn created_variables(&self) -> usize {
        self.0.ring.created_variables()
    }

    /// How often a number was taken to be zero for lack of digits.
    ///
    /// That counts `==`, `is_zero` and `if x`, and the library's own guesses. While it is 0, the digits
    /// of "proved" and "interval" hold at every point of the inputs' balls.
    fn number_of_guesses(&self) -> usize {
        self.0.ring.number_of_guesses()
    }

    /// The first eight places in your program that made a guess.
    fn guess_locations(&self, py: Python) -> Reply {
        self.0.gate.guesses.places().plain(py)
    }

    /// value + O(p^precision), independent of every other number.
    pub fn approx(slf: &Bound<Self>, value: Operand, precision: i64) -> Reply {
        call(slf, |call| {
            Ok(match value {
                Operand::Small(n) => call.ring().checked_approx(n, precision),
                _ => call.ring().checked_approx(&value.exact()?, precision),
            })
        })
    }

    /// numerator / denominator, with as many digits as the caps keep.
    fn fraction(slf: &Bound<Self>, numerator: Integer, denominator: Integer) -> Reply {
        call(slf, |call| Ok(call.ring().fraction(numerator.0, denominator.0)))
    }

    /// The sum of the xs[i] * ys[i], as one variable.
    fn dot(slf: &Bound<Self>, xs: Each<Operand>, ys: Each<Operand>) -> Reply {
        call(slf, |call| {
            let (xs, ys) = (xs.map(|x| x.number(call))?, ys.map(|y| y.number(call))?);
            if xs.len() != ys.len() {
                let message = format!("the lists have {} and {} numbers", xs.len(), ys.len());
                return Err(call.refuse("ShapeMismatch", &message));
            }
            Ok(call.ring().dot(xs.iter().zip(&ys)))
        })
    }

    /// Reads a vector as this package, SageMath, PARI/GP or Magma prints it.
    fn parse_vector(slf: &Bound<Self>, text: &str) -> Reply {
        call(slf, |call| Ok(call.ring().parse_vector(text)))
    }

    /// Reads a matrix as this package, SageMath, PARI/GP or Magma prints it.
    fn parse_matrix(slf: &Bound<Self>, text: &str) -> Reply {
        call(slf, |call| Ok(call.ring().parse_matrix(text)))
    }

    /// Reads a polynomial in one variable of any name, such as "x^2 - 5".
    fn parse_polynomial(slf: &Bound<Self>, text: &str) -> Reply {
        call(slf, |call| Ok(call.ring().parse_polynomial(text)))
    }

    /// Reads a power series, such as "1 + t + O(t^4)".
    fn parse_series(slf: &Bound<Self>, text: &str) -> Reply {
        call(slf, |call| Ok(call.ring().parse_series(text)))
    }

    /// Reads a series that may have negative powers of its variable.
    fn parse_laurent_series(slf: &Bound<Self>, text: &str) -> Reply {
        call(slf, |call| Ok(call.ring().parse_laurent_series(text)))
    }

    /// The field that a root of an irreducible polynomial generates. The modulus may be a text.
    #[pyo3(signature = (modulus, name = "a"))]
    fn extension(slf: &Bound<Self>, modulus: Entry, name: &str) -> Reply {
        call(slf, |call| {
            let modulus = match &modulus {
                Entry::Text(text) => call.ring().parse_polynomial(text)?,
                Entry::Operand(Operand::Value(value)) => call.copy(value)?,
                Entry::Operand(_) => {
                    return Err(call.refuse("Domain", "a modulus cannot be a constant"));
                }
            };
            Ok(zpl::Extension::new(&modulus, name))
        })
    }

    /// The lattice in which the errors of these numbers lie together.
    fn precision_lattice(slf: &Bound<Self>, xs: Numbers) -> Reply {
        call(slf, |call| Ok(call.ring().precision_lattice(&xs.numbers(call)?)))
    }

    /// How many more digits these numbers have together than their own precisions show.
    fn number_of_diffused_digits(slf: &Bound<Self>, xs: Numbers) -> Reply {
        call(slf, |call| Ok(call.ring().number_of_diffused_digits(&xs.numbers(call)?)))
    }

    /// Which of the inputs limits each of the outputs that were computed from them.
    fn sensitivity(slf: &Bound<Self>, inputs: Numbers, outputs: Numbers) -> Reply {
        call(slf, |call| {
            Ok(zpl::diagnose::sensitivity(&inputs.numbers(call)?, &outputs.numbers(call)?))
        })
    }

    /// A snapshot of these numbers, with their correlations and the ring's settings. It pickles.
    fn save(slf: &Bound<Self>, xs: Numbers) -> Reply {
        call(slf, |call| Ok(call.ring().save(&xs.numbers(call)?)))
    }

    /// The numbers of a snapshot, in this ring, and independent of its other numbers.
    pub fn load(slf: &Bound<Self>, snapshot: &Snapshot) -> Reply {
        call(slf, |call| Ok(call.ring().load(&snapshot.0)))
    }

    /// Saves these numbers in a file, which is never left half written.
    fn save_file(slf: &Bound<Self>, xs: Numbers, path: PathBuf) -> Reply {
        call(slf, |call| Ok(call.ring().save_file(&xs.numbers(call)?, path)))
    }

    /// The numbers of a snapshot's file, in this ring.
    fn load_file(slf: &Bound<Self>, path: PathBuf) -> Reply {
        call(slf, |call| Ok(call.ring().load_file(path)))
    }

    /// Calls `code()`, and reports what each expression did to the precision of this ring's numbers.
    ///
    /// An error of this package or an `ArithmeticError` ends the run, and is kept in the recording's
    /// `error`, so that a run which fails for lack of digits has a report too.
    fn record(slf: &Bound<Self>, code: &Bound<PyAny>) -> Reply {
        jobs::record(slf, code)
    }

    /// Calls `job(ring)` at higher and higher caps, until each output has precision `wanted`.
    ///
    /// The job makes its inputs in the ring that it is given, and returns a list of numbers. The first
    /// ring has this one's settings. An error that more digits may mend is tried again.
    fn run_to_precision(slf: &Bound<Self>, wanted: i64, job: &Bound<PyAny>) -> Reply {
        jobs::run_to_precision(slf, wanted, job)
    }

    /// The least relative cap, up to `highest`, at which the outputs of `job(ring)` stop gaining digits.
    fn least_relative_cap(slf: &Bound<Self>, highest: i64, job: &Bound<PyAny>) -> Reply {
        jobs::least_relative_cap(slf, highest, job)
    }

    /// Calls `watcher(progress)` about ten times a second, during any long work in this ring.
    ///
    /// If it returns True, the call raises `InterruptedCallError`; if it raises, so does the call.
    /// Ctrl-C works with or without a watcher.
    fn set_watcher(&self, watcher: Bound<PyAny>) -> PyResult<()> {
        if !watcher.is_callable() {
            return Err(wrong_type("a function", &watcher));
        }
        self.0.gate.watcher.replace(Some(watcher.unbind()));
        Ok(())
    }

    /// Removes the watcher.
    fn clear_watcher(&self) {
        self.0.gate.watcher.take();
    }

    fn __repr__(&self) -> String {
        self.0.ring.to_string()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.gate.watcher.try_borrow().map_or(Ok(()), |watcher| visit.call(&*watcher))
    }

    fn __clear__(&self) {
        self.clear_watcher();
    }
}
