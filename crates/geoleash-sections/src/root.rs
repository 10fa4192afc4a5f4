//! The root of a function of one number.

/// Where a function that is positive at `low` and negative at `high` comes within `tolerance` of zero, or jumps over it.
///
/// It starts at `guess`, first assumes the given `slope`, and never calls `f` at the two ends.
pub(crate) fn root(
    [mut low, mut high]: [f64; 2],
    guess: f64,
    slope: f64,
    tolerance: f64,
    mut f: impl FnMut(f64) -> f64,
) -> f64 {
    let inside = |x: f64, low: f64, high: f64| low < x && x < high;
    let mut x = if inside(guess, low, high) { guess } else { low.midpoint(high) };
    let (mut best, mut last) = ((f64::INFINITY, x), None::<(f64, f64)>);
    let mut signs_seen = [false; 2];
    while inside(x, low, high) {
        let y = f(x);
        if y.abs() <= tolerance || y.is_nan() {
            return x;
        }
        let is_closing_in = y.abs() <= 0.5 * best.0;
        if y.abs() <= best.0 {
            best = (y.abs(), x);
        }
        *(if y > 0.0 { &mut low } else { &mut high }) = x;
        signs_seen[usize::from(y > 0.0)] = true;
        let step = match last {
            None => -y / slope,
            Some((x0, y0)) if is_closing_in => y * (x - x0) / (y0 - y),
            // On a plateau: gallop until the root is bracketed, then bisect.
            Some((x0, _)) if signs_seen != [true; 2] => 3.0 * (x - x0),
            Some(_) => f64::INFINITY,
        };
        last = Some((x, y));
        x = if inside(x + step, low, high) { x + step } else { low.midpoint(high) };
    }
    // Only one sign was seen if the root is at an end.
    match signs_seen {
        [true, false] => low,
        [false, true] => high,
        _ => best.1,
    }
}
