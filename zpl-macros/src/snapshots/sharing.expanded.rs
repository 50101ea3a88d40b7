fn copies(x: Padic, point: Point) -> Vec<Padic> {
    use ::zpl_runtime::__private as __zpl;
    __zpl::then(
        {
            let unknown = helper(__zpl::share(&x));
            vec![
                __zpl::share(& x), match __zpl::place(& unknown).if_mathematical() {
                __zpl::Shared(__share) => __share, #[allow(unreachable_code)]
                __zpl::Unshared(__fallback) => { __fallback.go(); unknown }, }, unknown,
                match __zpl::place(& point.x).if_number() { __zpl::Shared(__share) =>
                __share, #[allow(unreachable_code)] __zpl::Unshared(__fallback) => {
                __fallback.go(); point.x }, }
            ]
        },
        #[allow(unreachable_code)]
        [__zpl::delete(x)],
    )
}
