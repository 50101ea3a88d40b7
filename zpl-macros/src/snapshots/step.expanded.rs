fn step(a: &Padic, b: &Padic, c: &Padic, d: &Padic) -> bool {
    use ::zpl_runtime::__private as __zpl;
    static __ZPL_FUNCTION: __zpl::Function = __zpl::Function {
        name: "step",
        line: 2,
        text: "fn step(a: &Padic, b: &Padic, c: &Padic, d: &Padic) -> bool {\n    let w = (b * d + c * c) / a;\n    w.is_zero()\n}",
    };
    static __ZPL_SITES: [__zpl::Expression; 1] = [
        __zpl::Expression {
            file: "src/main.rs",
            line: 3,
            column: 13,
            expression: "(b * d + c * c) / a",
            binding: "w",
            postfix: "0 1 * 2 2 * + 3 /",
            function: &__ZPL_FUNCTION,
        },
    ];
    let w = match () {
        () => {
            match __zpl::dispatch(
                &__ZPL_SITES[0],
                &[[0, 1], [2, 2]],
                || [__zpl::leaf(&b), __zpl::leaf(&d), __zpl::leaf(&c), __zpl::leaf(&a)],
            ) {
                __zpl::Plain => (b * d + c * c) / a,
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
    };
    __zpl::then({ w.is_zero() }, #[allow(unreachable_code)] [__zpl::delete(w)])
}
