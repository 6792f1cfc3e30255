//! Draws engines' times as bars on a logarithmic scale.

use std::fmt::Write;

const LEFT: f64 = 150.0;
const DECADE: f64 = 170.0;
const ROW: usize = 30;

/// An SVG of each name and its multiple of the host's time, fastest first.
pub fn draw(mut bars: Vec<(&str, f64)>) -> Result<String, std::fmt::Error> {
    bars.sort_by(|a, b| a.1.total_cmp(&b.1));
    let bottom = 56 + ROW * bars.len();
    let x = |multiple: f64| LEFT + DECADE * multiple.max(1.0).log10();
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-weight="bold">Time as a multiple of the host's, over five kernels (less is better)</text>
"##,
        bottom + 34
    );
    for multiple in [1.0, 10.0, 100.0, 1000.0] {
        let (x, y) = (x(multiple), bottom + 20);
        writeln!(svg, r##"<path d="M{x} 46V{bottom}" stroke="#ccc"/>"##)?;
        writeln!(
            svg,
            r##"<text x="{x}" y="{y}" text-anchor="middle" fill="#555">{multiple}×</text>"##
        )?;
    }
    for (row, (name, multiple)) in bars.into_iter().enumerate() {
        let (top, end) = (54 + ROW * row, x(multiple));
        let (line, width) = (top + 16, end - LEFT);
        let colour = if name.starts_with("R55") {
            "#c2410c"
        } else {
            "#8a94a3"
        };
        let name = name.replace('&', "&amp;").replace('<', "&lt;");
        writeln!(
            svg,
            r#"<text x="{}" y="{line}" text-anchor="end">{name}</text>"#,
            LEFT - 10.0
        )?;
        writeln!(
            svg,
            r#"<rect x="{LEFT}" y="{top}" width="{width:.1}" height="22" fill="{colour}"/>"#
        )?;
        writeln!(
            svg,
            r#"<text x="{:.1}" y="{line}">{multiple:.2}</text>"#,
            end + 6.0
        )?;
    }
    Ok(svg + "</svg>\n")
}
