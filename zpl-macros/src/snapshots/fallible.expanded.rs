fn ratio(a: &Padic, b: &Padic) -> Result<Padic, Error> {
    use ::zpl_runtime::__private as __zpl;
    static __ZPL_FUNCTION: __zpl::Function = __zpl::Function {
        name: "ratio",
        line: 2,
        text: "fn ratio(a: &Padic, b: &Padic) -> Result<Padic, Error> {\n    Ok((a / b)?)\n}",
    };
    static __ZPL_SITES: [__zpl::Expression; 1] = [
        __zpl::Expression {
            file: "src/main.rs",
            line: 3,
            column: 9,
            expression: "a / b",
            binding: "",
            postfix: "0 1 /",
            function: &__ZPL_FUNCTION,
        },
    ];
    Ok(
        (match () {
            () => {
                match __zpl::dispatch(
                    &__ZPL_SITES[0],
                    &[[0, 1]],
                    || [__zpl::leaf(&a), __zpl::leaf(&b)],
                ) {
                    __zpl::Plain => '__tree: {
                        __zpl::attempt(
                                match (a, b) {
                                    (__left, __right) => {
                                        match __zpl::attempted(
                                            &__ZPL_SITES[0],
                                            __zpl::Operation::Div,
                                            || [__zpl::term(&__left), __zpl::term(&__right)],
                                        ) {
                                            ::core::option::Option::None => (__left,).0 / (__right,).0,
                                            ::core::option::Option::Some(
                                                ::core::result::Result::Ok(__value),
                                            ) => __value,
                                            ::core::option::Option::Some(
                                                ::core::result::Result::Err(__error),
                                            ) => break '__tree __error,
                                        }
                                    }
                                },
                            )
                            .result()
                    }
                    __zpl::Fused(__operands) => {
                        __operands
                            .create(|[a, b], __one| {
                                let __v1 = a / b;
                                let __g1 = __one / b;
                                __zpl::Differential {
                                    value: __v1,
                                    partials: [(a, __g1), (b, -(__g1 * __v1))],
                                }
                            })
                    }
                }
            }
        })?,
    )
}
