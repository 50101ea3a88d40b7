fn eliminate(m: &mut [Vec<Padic>], i: usize, k: usize) {
    use ::zpl_runtime::__private as __zpl;
    static __ZPL_FUNCTION: __zpl::Function = __zpl::Function {
        name: "eliminate",
        line: 2,
        text: "fn eliminate(m: &mut [Vec<Padic>], i: usize, k: usize) {\n    let f = m[i][k] / m[k][k];\n    for j in k + 1..m.len() {\n        m[i][j] -= f * m[k][j];\n    }\n}",
    };
    static __ZPL_SITES: [__zpl::Expression; 2] = [
        __zpl::Expression {
            file: "src/main.rs",
            line: 3,
            column: 13,
            expression: "m[i][k] / m[k][k]",
            binding: "f",
            postfix: "0 1 /",
            function: &__ZPL_FUNCTION,
        },
        __zpl::Expression {
            file: "src/main.rs",
            line: 5,
            column: 9,
            expression: "m[i][j] -= f * m[k][j]",
            binding: "m[i][j]",
            postfix: "old 0 1 * -",
            function: &__ZPL_FUNCTION,
        },
    ];
    let f = match (&m[i][k], &m[k][k]) {
        (__t1, __t2) => {
            match __zpl::dispatch(
                &__ZPL_SITES[0],
                &[[0, 1]],
                || [__zpl::leaf(__t1), __zpl::leaf(__t2)],
            ) {
                __zpl::Plain => __zpl::share(__t1) / __zpl::share(__t2),
                __zpl::Fused(__operands) => {
                    __operands
                        .create(|[__x1, __x2], __one| {
                            let __v1 = __x1 / __x2;
                            let __g1 = __one / __x2;
                            __zpl::Differential {
                                value: __v1,
                                partials: [(__x1, __g1), (__x2, -(__g1 * __v1))],
                            }
                        })
                }
            }
        }
    };
    for j in k + 1..m.len() {
        match (&m[k][j],) {
            (__t1,) => {
                match __zpl::dispatch(
                    &__ZPL_SITES[1],
                    &[[0, 1]],
                    || [__zpl::leaf(&f), __zpl::leaf(__t1).held()],
                ) {
                    __zpl::Plain => {
                        match (__zpl::share(&f) * __zpl::share(__t1),) {
                            (__value,) => m[i][j] -= (__value,).0,
                        }
                    }
                    __zpl::Fused(__operands) => {
                        __operands
                            .update(
                                &mut m[i][j],
                                |__old, [f, __x2], __one| {
                                    let __v1 = f * __x2;
                                    let __v2 = __old - __v1;
                                    __zpl::Differential {
                                        value: __v2,
                                        partials: [
                                            (__old, __one),
                                            (f, -(__one * __x2)),
                                            (__x2, -(__one * f)),
                                        ],
                                    }
                                },
                            )
                    }
                }
            }
        };
    }
    #[allow(unreachable_code)] __zpl::delete(f);
}
