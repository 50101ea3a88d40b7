//! Matrices, over a ring or an extension.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PySlice, PyTuple};
use zpl_runtime as zpl;

use crate::base::elements;
use crate::call::{Call, Outcome, Reply, exception};
use crate::extension::Extension;
use crate::operand::{Each, Entry, Operand, Precision, argument, wrong_type};
use crate::univariate::{images, next_image};
use crate::value::{Kind, Value, each, with};

/// The rows or the columns that one side of a subscript names.
enum Selection {
    One(usize),
    Many(Vec<usize>),
}

impl Selection {
    fn of(index: &Bound<PyAny>, length: usize) -> PyResult<Self> {
        if let Ok(slice) = index.cast::<PySlice>() {
            let range = slice.indices(length as isize)?;
            let positions = (0..range.slicelength as isize).map(|k| range.start + k * range.step);
            return Ok(Self::Many(positions.map(|position| position as usize).collect()));
        }
        let index: isize = index.extract()?;
        let position =
            if index < 0 { length.checked_add_signed(index) } else { Some(index as usize) };
        position.filter(|&position| position < length).map(Self::One).ok_or_else(|| {
            PyIndexError::new_err(format!("index {index} is outside the {length} rows or columns"))
        })
    }

    fn positions(self) -> Vec<usize> {
        match self {
            Self::One(position) => vec![position],
            Self::Many(positions) => positions,
        }
    }
}

/// The `i, j` of `m[i, j]`.
struct Subscript<'py>([Bound<'py, PyAny>; 2]);

argument!(Subscript<'py>, |object| {
    object
        .extract()
        .map(Self)
        .map_err(|_| wrong_type("a row and a column, as in `m[i, j]`", object))
});

impl Subscript<'_> {
    fn select(&self, matrix: &Bound<Matrix>) -> PyResult<[Selection; 2]> {
        let [rows, columns] = &self.0;
        let nrows = Matrix::nrows(matrix)?.extract(matrix.py())?;
        let ncols = Matrix::ncols(matrix)?.extract(matrix.py())?;
        Ok([Selection::of(rows, nrows)?, Selection::of(columns, ncols)?])
    }
}

/// The blocks, which have the type of `_first`.
fn blocks<M: Kind>(
    _first: &M,
    rows: &Each<Each<Bound<Value>>>,
    call: &Call,
) -> Outcome<Vec<Vec<M>>> {
    rows.map(|row| row.map(|block| call.copy(block)))
}

/// A matrix over a ring or an extension, from `R.matrix(rows)`.
///
/// `m[i, j]` reads and assigns an entry, and takes slices. `@` and `*` are the product, and `@` also
/// takes a list as a column or a row. In a sum, a number stands for that multiple of the identity.
#[pyclass(module = "zpl_padic", frozen, mapping, extends = Value)]
pub struct Matrix;

#[pymethods]
impl Matrix {
    /// The matrix with these rows of blocks.
    #[staticmethod]
    fn block(py: Python, rows: Each<Each<Bound<Value>>>) -> Reply {
        let Some(first) = rows.0.iter().find_map(|row| row.0.first()) else {
            return Err(exception(py, "ShapeMismatch", "a matrix of blocks needs a block"));
        };
        with!(Matrix, first, |m, call| zpl::MatrixOver::block(blocks(m, &rows, call)?))
    }

    /// The ring or the extension of the entries.
    fn ring(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.ring().clone())
    }

    /// The number of rows.
    fn nrows(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.nrows())
    }

    /// The number of columns.
    fn ncols(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.ncols())
    }

    /// The entries, row after row.
    fn entries(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.entries().to_vec())
    }

    /// The rows, as lists.
    fn rows(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.rows().map(<[_]>::to_vec).collect::<Vec<_>>())
    }

    fn __iter__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyIterator>> {
        Self::rows(slf)?.into_bound(slf.py()).try_iter()
    }

    fn __getitem__(slf: &Bound<Self>, index: &Bound<PyAny>) -> Reply {
        let py = slf.py();
        if !index.is_instance_of::<PyTuple>() {
            let Selection::One(i) = Selection::of(index, Self::nrows(slf)?.extract(py)?)? else {
                return Err(wrong_type("a row, or a row and a column as in `m[1:, :]`", index));
            };
            // A tuple, so that `m[i][j] = x` fails and does not change a copy.
            let row = with!(Matrix, slf, |m| m.rows().nth(i).map(<[_]>::to_vec))?;
            return Ok(row.bind(py).cast::<PyList>()?.to_tuple().into_any().unbind());
        }
        match index.extract::<Subscript>()?.select(slf)? {
            [Selection::One(i), Selection::One(j)] => with!(Matrix, slf, |m| m[(i, j)].clone()),
            [rows, columns] => {
                Self::submatrix(slf, Each(rows.positions()), Each(columns.positions()))
            }
        }
    }

    fn __setitem__(slf: &Bound<Self>, index: Subscript, value: Entry) -> PyResult<()> {
        let [Selection::One(i), Selection::One(j)] = index.select(slf)? else {
            return Err(wrong_type("one row and one column", &index.0[0]));
        };
        let assigned = slf.as_super().get().0.call(slf.py(), |stored, call| {
            let Ok(mut stored) = stored.try_borrow_mut() else {
                return Err(
                    call.refuse("Busy", "this matrix cannot change during a call that uses it")
                );
            };
            each!(Matrix, &mut *stored, |m| m[(i, j)] = value.element(m.ring(), call)?);
            Ok(())
        });
        assigned.map(drop)
    }

    fn __matmul__(slf: &Bound<Self>, other: &Bound<PyAny>) -> Reply {
        if other.is_instance_of::<Self>() {
            return Ok(slf.mul(other)?.unbind());
        }
        if other.is_instance_of::<Value>() {
            return Ok(slf.py().NotImplemented());
        }
        let column = other.extract()?;
        with!(Matrix, slf, |m, call| m.mul_vector(&elements(m.ring(), &column, call)?))
    }

    fn __rmatmul__(slf: &Bound<Self>, row: Each<Entry>) -> Reply {
        with!(Matrix, slf, |m, call| m.transpose().mul_vector(&elements(m.ring(), &row, call)?))
    }

    /// The transpose, which shares this matrix's variables.
    fn transpose(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.transpose())
    }

    /// The entries in these rows and columns, in the order given.
    fn submatrix(slf: &Bound<Self>, rows: Each<usize>, columns: Each<usize>) -> Reply {
        with!(Matrix, slf, |m| m.submatrix(rows.0, columns.0))
    }

    /// This matrix with `other` on its right.
    fn augment(slf: &Bound<Self>, other: &Bound<Value>) -> Reply {
        with!(Matrix, slf, |m, call| m.augment(&call.copy(other)?))
    }

    /// This matrix with `other` below it.
    fn stack(slf: &Bound<Self>, other: &Bound<Value>) -> Reply {
        with!(Matrix, slf, |m, call| m.stack(&call.copy(other)?))
    }

    /// The matrix of the `function(entry)`, over the same ring.
    fn map(slf: &Bound<Self>, function: &Bound<PyAny>) -> Reply {
        let images: Vec<Operand> = images(&Self::entries(slf)?, function)?;
        with!(Matrix, slf, |m, call| m.map(next_image(m.ring(), &images, call)?))
    }

    /// This matrix over Q_p, as one over an extension. The two stay correlated.
    fn change_ring(slf: &Bound<Self>, field: &Extension) -> Reply {
        with!([Matrix], slf, |m, call| m.change_ring(call.open(&field.0)?))
    }

    /// The matrix with O(p^precision) added to each entry.
    fn add_bigoh(slf: &Bound<Self>, precision: Precision) -> Reply {
        with!(Matrix, slf, |m| m.add_bigoh(precision.0))
    }

    /// The sum of the diagonal entries.
    fn trace(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.trace())
    }

    /// The determinant. It is an O(p^n) if the matrix is indistinguishable from a singular one.
    fn determinant(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.determinant())
    }

    /// The inverse. Over Z_p its entries may leave Z_p.
    fn inverse(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.inverse())
    }

    /// The characteristic polynomial det(x - m). It makes no guess.
    fn charpoly(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.charpoly())
    }

    /// A list x for which `m @ x == b`. A square matrix must have an inverse.
    fn solve(slf: &Bound<Self>, b: Each<Entry>) -> Reply {
        with!(Matrix, slf, |m, call| m.solve(&elements(m.ring(), &b, call)?))
    }

    /// A matrix x for which `m @ x == b`. A square matrix must have an inverse.
    fn solve_right(slf: &Bound<Self>, b: &Bound<Value>) -> Reply {
        with!(Matrix, slf, |m, call| m.solve_right(&call.copy(b)?))
    }

    /// The least rank that the digits allow. Unless it is full, it counts as a guess.
    fn rank(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.rank())
    }

    /// A matrix whose columns are a saturated basis of the x with `m @ x == 0`.
    fn right_kernel(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.right_kernel())
    }

    /// A matrix whose rows are a saturated basis of the x with `x @ m == 0`.
    fn left_kernel(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.left_kernel())
    }

    /// The Smith form over the integers, even in Q_p, with its two transformations.
    fn smith_form(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.smith_form())
    }

    /// The reduced row echelon form over the field, even in Z_p.
    fn echelon_form(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.echelon_form())
    }

    /// The echelon form over the integers, whose rows span the same module.
    fn hermite_form(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.hermite_form())
    }

    /// The eigenvalues in the field of the entries, with a column for each simple one.
    fn eigenvectors_right(slf: &Bound<Self>) -> Reply {
        with!(Matrix, slf, |m| m.eigenvectors_right())
    }
}
