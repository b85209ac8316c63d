/// A rule that must hold, written as in the notation.
///
/// Before an attribute stands `window` or any value that is an [`Anchor`](crate::Anchor): an id, a name in
/// quotes, a toolkit's handle. A number is a literal or any `f64` or `i32` expression. One that ends in a
/// field named like an attribute goes in parentheses: `(margin.left)`.
///
/// ```
/// use orc_layout::{Layout, require};
///
/// let mut layout = Layout::parse("Row(ok, cancel, page)")?;
/// let (ok, cancel) = (layout.find("ok").unwrap(), layout.find("cancel").unwrap());
/// let margin = 8.0;
/// layout.add_rule(require!(ok.width == cancel.width or ok.right + margin <= cancel.left cost 50));
/// layout.add_rule(require!("page".width >= 0.5 * window.width));
/// # Ok::<(), orc_layout::Error>(())
/// ```
#[macro_export]
macro_rules! require {
    ($($condition:tt)+) => {
        $crate::require($crate::__condition!($($condition)+))
    };
}

/// A rule that adds a weight times each squared violation of its cheapest branch. The weight comes first,
/// and the rest is as in [`require!`].
///
/// ```
/// let rule = orc_layout::prefer!(2, "page".width >= 2 * "page".height or "page".height >= 300);
/// assert_eq!(rule.to_string(), "prefer(2) page.width >= 2 * page.height or page.height >= 300");
/// ```
#[macro_export]
macro_rules! prefer {
    ($weight:expr, $($condition:tt)+) => {
        $crate::prefer($weight, $crate::__condition!($($condition)+))
    };
}

/// Rewrites the notation into operators, from left to right. The four lists hold the finished branches, the
/// finished relations of this branch, this relation's left side with its method, and the side being read.
#[doc(hidden)]
#[macro_export]
macro_rules! __condition {
    // Fields, methods and items on the way to an anchor.
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . $field:ident . $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* . $field] . $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . $field:ident [$($index:tt)*] $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* . $field [$($index)*]] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . $method:ident ($($arguments:tt)*) $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* . $method ($($arguments)*)] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . left $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().left()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . right $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().right()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . top $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().top()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . bottom $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().bottom()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . width $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().width()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . height $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().height()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . center_x $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().center_x()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . center_y $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* .target().center_y()] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] . $field:ident $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* . $field] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] window . $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* $crate::window()] . $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] $anchor:ident . $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* $anchor] . $($rest)*)
    };

    (@ $b:tt $r:tt [] $s:tt == $($rest:tt)*) => { $crate::__condition!(@ $b $r [$s equals] [] $($rest)*) };
    (@ $b:tt $r:tt [] $s:tt <= $($rest:tt)*) => { $crate::__condition!(@ $b $r [$s at_most] [] $($rest)*) };
    (@ $b:tt $r:tt [] $s:tt >= $($rest:tt)*) => { $crate::__condition!(@ $b $r [$s at_least] [] $($rest)*) };
    (@ $b:tt [$($r:tt)*] $l:tt $s:tt and $($rest:tt)*) => {
        $crate::__condition!(@ $b [$($r)* $crate::__condition!(@relation $l $s) &] [] [] $($rest)*)
    };
    (@ [$($b:tt)*] [$($r:tt)*] $l:tt $s:tt $(or $($rest:tt)*)?) => {
        $crate::__condition!(@branch [$($b)* ($($r)* $crate::__condition!(@relation $l $s))] $($($rest)*)?)
    };
    (@ [$($b:tt)*] [$($r:tt)*] $l:tt $s:tt cost $($rest:tt)*) => {
        $crate::__condition!(@cost [$($b)* ($($r)* $crate::__condition!(@relation $l $s))] [] $($rest)*)
    };
    (@ $b:tt $r:tt $l:tt [$($s:tt)*] $token:tt $($rest:tt)*) => {
        $crate::__condition!(@ $b $r $l [$($s)* $token] $($rest)*)
    };

    (@cost [$($b:tt)*] [$($cost:tt)+] $(or $($rest:tt)*)?) => {
        $crate::__condition!(@branch [$($b)* .cost($($cost)+)] $($($rest)*)?)
    };
    (@cost $b:tt [$($cost:tt)*] $token:tt $($rest:tt)*) => {
        $crate::__condition!(@cost $b [$($cost)* $token] $($rest)*)
    };
    (@branch [$($b:tt)*]) => {{
        #[allow(unused_parens)]
        let condition = $($b)*;
        condition
    }};
    (@branch [$($b:tt)*] $($rest:tt)+) => { $crate::__condition!(@ [$($b)* |] [] [] [] $($rest)+) };
    (@relation [[$($left:tt)+] $method:ident] [$($right:tt)+]) => {{
        #[allow(unused_imports)]
        use $crate::Anchor as _;
        $crate::Expression::from($($left)+).$method($($right)+)
    }};
    (@relation $($rest:tt)*) => {
        ::core::compile_error!("a relation is two sums with `==`, `<=` or `>=` between them")
    };
    ($($condition:tt)+) => { $crate::__condition!(@ [] [] [] [] $($condition)+) };
}
