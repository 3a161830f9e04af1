//! Each library's speed as a multiple of GMP's, as SVG.

const LEFT: f64 = 62.0;
const RIGHT: f64 = 690.0;
const TOP: f64 = 72.0;
const BOTTOM: f64 = 420.0;
/// From Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] = ["#d55e00", "#0072b2", "#333333", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// `rows` has the limbs and each library's time, in rising order of limbs. proth comes first.
pub fn draw(names: [&str; 7], rows: &[(usize, [f64; 7])]) -> String {
    let gmp = names.iter().position(|&name| name == "GMP").unwrap();
    let speed = |row: &(usize, [f64; 7]), library: usize| (row.1[gmp] / row.1[library]).log2();
    let speeds = || rows.iter().flat_map(|row| (0..names.len()).map(move |library| speed(row, library)));
    let (low, high) = (speeds().fold(0.0, f64::min).floor(), speeds().fold(1.0, f64::max).ceil());
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    let x = |n: usize| LEFT + (RIGHT - LEFT) * (n as f64 / first.0 as f64).log(last.0 as f64 / first.0 as f64);
    let y = |speed: f64| BOTTOM + (TOP - BOTTOM) * (speed - low) / (high - low);

    let mut svg = vec![format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 475" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{LEFT}" y="30" font-size="18" font-weight="bold">Integer products: speed relative to GMP</text>
<text x="{LEFT}" y="52" fill="#555">Higher is faster. One thread, {} back end.</text>
<text x="{}" y="464" text-anchor="middle">64-bit limbs in each factor</text>"##,
        proth::Backend::current().unwrap(),
        (LEFT + RIGHT) / 2.0,
    )];
    for power in low as i32..=high as i32 {
        let label = format!("{}{}×", if power < 0 { "1/" } else { "" }, 1 << power.abs());
        let at = y(power.into());
        svg.push(format!(r##"<path d="M{LEFT} {at:.1}H{RIGHT}" stroke="#e4e4e4"/>"##));
        svg.push(format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, LEFT - 8.0, at + 4.0));
    }
    for power in (first.0 - 1).max(1).ilog10() + 1..=last.0.ilog10() {
        let (at, label) =
            (x(10usize.pow(power)), 10usize.pow(power % 3).to_string() + &",000".repeat(power as usize / 3));
        svg.push(format!(r##"<path d="M{at:.1} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>"##));
        svg.push(format!(r#"<text x="{at:.1}" y="{}" text-anchor="middle">{label}</text>"#, BOTTOM + 20.0));
    }

    // Each name stands at the end of its line, pushed down where it would cover the one above.
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|&a, &b| speed(last, b).total_cmp(&speed(last, a)));
    let mut label_at = f64::MIN;
    for library in order {
        let (colour, (width, weight)) = (COLOURS[library], if library == 0 { (3.5, "bold") } else { (2.0, "normal") });
        let points: String = rows.iter().map(|row| format!("{:.1},{:.1} ", x(row.0), y(speed(row, library)))).collect();
        label_at = (y(speed(last, library)) + 4.0).max(label_at + 15.0);
        svg.push(format!(r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#));
        svg.push(format!(
            r#"<text x="{}" y="{label_at:.1}" fill="{colour}" font-weight="{weight}">{}</text>"#,
            RIGHT + 8.0,
            names[library],
        ));
    }
    svg.join("\n") + "\n</svg>\n"
}
