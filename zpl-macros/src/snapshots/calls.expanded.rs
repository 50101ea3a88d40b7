fn series(x: &Padic, k: usize) -> Padic {
    use ::zpl_runtime::__private as __zpl;
    static __ZPL_FUNCTION: __zpl::Function = __zpl::Function {
        name: "series",
        line: 2,
        text: "fn series(x: &Padic, k: usize) -> Padic {\n    3 * x + term(x, k) / (k as i64 + 1)\n}",
    };
    static __ZPL_SITES: [__zpl::Expression; 2] = [
        __zpl::Expression {
            file: "src/main.rs",
            line: 3,
            column: 5,
            expression: "3 * x + term(x, k) / (k as i64 + 1)",
            binding: "",
            postfix: "0 1 * 2 3 / +",
            function: &__ZPL_FUNCTION,
        },
        __zpl::Expression {
            file: "src/main.rs",
            line: 3,
            column: 5,
            expression: "3 * x",
            binding: "",
            postfix: "0 1 *",
            function: &__ZPL_FUNCTION,
        },
    ];
    match (
        match () {
            () => {
                match __zpl::dispatch(
                    &__ZPL_SITES[1],
                    &[[0, 1]],
                    || [__zpl::Leaf::Integer(3), __zpl::leaf(&x)],
                ) {
                    __zpl::Plain => __zpl::Early::Done(3 * x),
                    __zpl::Fused(__operands) => {
                        __operands
                            .postpone(|[__x1, x], __one| {
                                let __v1 = __x1 * x;
                                __zpl::Differential {
                                    value: __v1,
                                    partials: [(x, __one * __x1)],
                                }
                            })
                    }
                }
            }
        },
        term(x, k),
        k as i64 + 1,
    ) {
        (__t1, __t2, __t3) => {
            match __zpl::dispatch(
                &__ZPL_SITES[0],
                &[[0, 1], [2, 3]],
                || [
                    __t1.leaf(0),
                    __t1.leaf(1),
                    __zpl::leaf(&__t2),
                    __zpl::integer(&__t3),
                ],
            ) {
                __zpl::Plain => (__t1.value(),).0 + (__t2,).0 / ((__t3,).0),
                __zpl::Fused(__operands) => {
                    __operands
                        .create(|[__x1, x, __x3, __x4], __one| {
                            let __v1 = __x1 * x;
                            let __v2 = __x3 / __x4;
                            let __v3 = __v1 + __v2;
                            let __g1 = __one / __x4;
                            __zpl::Differential {
                                value: __v3,
                                partials: [(x, __one * __x1), (__x3, __g1)],
                            }
                        })
                }
            }
        }
    }
}
