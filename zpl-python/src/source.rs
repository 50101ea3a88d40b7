//! The expression of the user's Python program that is running.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use zpl_runtime::__host::{self as host, Expression, Function};
use zpl_runtime::Error;

/// How many places of guesses a ring remembers, as in the runtime.
const MOST_GUESS_PLACES: usize = 8;

/// The most instructions whose code objects are kept alive.
const MOST_INSTRUCTIONS: usize = 4096;

/// The site of a call that no Python code made, as from `atexit`.
static UNKNOWN: Expression = Expression {
    file: "<unknown>",
    line: 1,
    column: 1,
    expression: "",
    binding: "",
    postfix: "",
    function: &Function { name: "", line: 1, text: "" },
};

/// `Source` of `_source.py`.
#[derive(FromPyObject)]
struct Source {
    file: String,
    line: u32,
    column: u32,
    expression: String,
    listing: String,
    is_library: bool,
}

#[derive(Clone, Copy)]
struct Site {
    expression: &'static Expression,
    is_library: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Instruction {
    code_address: usize,
    offset: i64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SiteKey {
    file: &'static str,
    line: u32,
    column: u32,
    expression: &'static str,
    listing: &'static str,
}

/// The runtime wants sites that live for ever, so each distinct one is leaked, once.
struct Sites {
    texts: BTreeSet<&'static str>,
    expressions: BTreeMap<SiteKey, &'static Expression>,
    /// The code object is kept so that no other takes its address.
    instructions: BTreeMap<Instruction, (Site, Py<PyAny>)>,
}

/// No Python code runs while the guard lives, so under the GIL nobody waits for it.
fn sites() -> MutexGuard<'static, Sites> {
    static SITES: Mutex<Sites> = Mutex::new(Sites {
        texts: BTreeSet::new(),
        expressions: BTreeMap::new(),
        instructions: BTreeMap::new(),
    });
    SITES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sites {
    fn text(&mut self, text: String) -> &'static str {
        let text = self.texts.get(&*text).copied().unwrap_or_else(|| text.leak());
        self.texts.insert(text);
        text
    }

    fn site(&mut self, source: Source) -> Site {
        let Source { line, column, is_library, .. } = source;
        let [file, expression, listing] =
            [source.file, source.expression, source.listing].map(|text| self.text(text));
        let key = SiteKey { file, line, column, expression, listing };
        let expression = self.expressions.entry(key).or_insert_with(|| {
            let function = Box::leak(Box::new(Function { name: "", line: 1, text: listing }));
            let (binding, postfix) = ("", "");
            Box::leak(Box::new(Expression {
                file,
                line,
                column,
                expression,
                binding,
                postfix,
                function,
            }))
        });
        Site { expression, is_library }
    }
}

fn site_of(frame: &Bound<'_, PyAny>) -> PyResult<Site> {
    let py = frame.py();
    let code = frame.getattr(intern!(py, "f_code"))?;
    let offset = frame.getattr(intern!(py, "f_lasti"))?.extract()?;
    let instruction = Instruction { code_address: code.as_ptr().addr(), offset };
    if let Some(&(site, _)) = sites().instructions.get(&instruction) {
        return Ok(site);
    }
    let source = py.import("zpl_padic._source")?.call_method1("describe", (frame,))?.extract()?;
    let mut sites = sites();
    let site = sites.site(source);
    let is_full = sites.instructions.len() >= MOST_INSTRUCTIONS;
    let forgotten = is_full.then(|| std::mem::take(&mut sites.instructions));
    sites.instructions.insert(instruction, (site, code.unbind()));
    // Freeing a code object may run Python code.
    drop(sites);
    drop(forgotten);
    Ok(site)
}

/// The running expression of the innermost frame that is not in a library, or else of the innermost
/// of all. It runs Python code, so it may raise what a signal handler does.
pub fn current(py: Python<'_>) -> PyResult<&'static Expression> {
    static GET_FRAME: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let mut frame = match GET_FRAME.import(py, "sys", "_getframe")?.call0() {
        Err(no_frame) if no_frame.is_instance_of::<PyValueError>(py) => return Ok(&UNKNOWN),
        frame => frame?,
    };
    let innermost = site_of(&frame)?;
    let mut site = innermost;
    while site.is_library {
        frame = frame.getattr(intern!(py, "f_back"))?;
        if frame.is_none() {
            return Ok(innermost.expression);
        }
        site = site_of(&frame)?;
    }
    Ok(site.expression)
}

/// The error, with the user's expression in place of the binding's own line.
pub fn name_in(py: Python<'_>, error: Error) -> PyResult<Error> {
    Ok(host::error_at(error, current(py)?))
}

/// Where the first guesses of a ring were made.
#[derive(Default)]
pub struct Guesses {
    count: Cell<usize>,
    places: RefCell<Vec<&'static Expression>>,
}

impl Guesses {
    /// Charges the running expression with the guesses by which `count` has grown.
    #[inline]
    pub fn update(&self, py: Python<'_>, count: usize) -> PyResult<()> {
        if self.count.replace(count) == count { Ok(()) } else { self.add(py) }
    }

    fn add(&self, py: Python<'_>) -> PyResult<()> {
        if self.places.borrow().len() < MOST_GUESS_PLACES {
            let site = current(py)?;
            let mut places = self.places.borrow_mut();
            if !places.iter().any(|&known| std::ptr::eq(known, site)) {
                places.push(site);
            }
        }
        Ok(())
    }

    pub fn places(&self) -> Vec<&'static Expression> {
        self.places.borrow().clone()
    }
}
