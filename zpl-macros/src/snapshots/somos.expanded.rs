fn somos4(start: [Padic; 4], n: usize) -> Padic {
    use ::zpl_runtime::__private as __zpl;
    static __ZPL_FUNCTION: __zpl::Function = __zpl::Function {
        name: "somos4",
        line: 2,
        text: "fn somos4(start: [Padic; 4], n: usize) -> Padic {\n    let [mut a, mut b, mut c, mut d] = start;\n    for _ in 4..=n {\n        (a, b, c, d) = (b, c, d, (b * d + c * c) / a);\n    }\n    d\n}",
    };
    static __ZPL_SITES: [__zpl::Expression; 1] = [
        __zpl::Expression {
            file: "src/main.rs",
            line: 5,
            column: 34,
            expression: "(b * d + c * c) / a",
            binding: "d",
            postfix: "0 1 * 2 2 * + 3 /",
            function: &__ZPL_FUNCTION,
        },
    ];
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (
            __zpl::share(&b),
            __zpl::share(&c),
            __zpl::share(&d),
            match () {
                () => {
                    match __zpl::dispatch(
                        &__ZPL_SITES[0],
                        &[[0, 1], [2, 2]],
                        || [
                            __zpl::leaf(&b),
                            __zpl::leaf(&d),
                            __zpl::leaf(&c),
                            __zpl::leaf(&a),
                        ],
                    ) {
                        __zpl::Plain => {
                            (__zpl::share(&b) * __zpl::share(&d)
                                + __zpl::share(&c) * __zpl::share(&c)) / __zpl::share(&a)
                        }
                        __zpl::Fused(__operands) => {
                            __operands
                                .create(|[b, d, c, a], __one| {
                                    let __v1 = b * d;
                                    let __v2 = c * c;
                                    let __v3 = __v1 + __v2;
                                    let __v4 = __v3 / a;
                                    let __g1 = __one / a;
                                    __zpl::Differential {
                                        value: __v4,
                                        partials: [
                                            (b, __g1 * d),
                                            (d, __g1 * b),
                                            (c, 2 * (__g1 * c)),
                                            (a, -(__g1 * __v4)),
                                        ],
                                    }
                                })
                        }
                    }
                }
            },
        );
    }
    __zpl::then(
        { __zpl::share(&d) },
        #[allow(unreachable_code)]
        [__zpl::delete(d), __zpl::delete(c), __zpl::delete(b), __zpl::delete(a)],
    )
}
