//! Codes, as people and the OGC write them.

/// The authority and the number of a system, or of the horizontal part of a compound one.
pub(crate) fn code(text: &str) -> Option<(&'static str, u32)> {
    let upper = text.to_ascii_uppercase();
    // The horizontal part comes first in each way to write a compound system.
    let one = if let Some(parts) = upper.strip_prefix("URN:OGC:DEF:CRS,") {
        parts.split(',').next()?
    } else if let Some((_, parts)) = upper.split_once("CRS-COMPOUND?1=") {
        parts.split('&').next()?
    } else if let Some(terms) = upper.strip_prefix("+INIT=") {
        // Any other term would change the system.
        terms.trim_end_matches("+TYPE=CRS").trim_end().trim_end_matches("+NO_DEFS").trim_end()
    } else {
        let is_code = |part: &str| part.rsplit(':').next().is_some_and(|last| last.trim().parse::<u32>().is_ok());
        upper.split_once('+').filter(|(_, vertical)| is_code(vertical)).map_or(&*upper, |(horizontal, _)| horizontal)
    };
    let last = one.rsplit([':', '/', '#']).next()?.trim();
    match last.parse() {
        Ok(code) if last == one.trim() || one.contains("EPSG") => Some(("EPSG", code)),
        Ok(code) if one.contains("ESRI") => Some(("ESRI", code)),
        _ => match if one.starts_with("CRS:") { one } else { last } {
            "CRS84" | "CRS:84" | "CRS84H" | "WGS84" | "WGS 84" => Some(("EPSG", 4326)),
            "CRS83" | "CRS:83" => Some(("EPSG", 4269)),
            "CRS27" | "CRS:27" => Some(("EPSG", 4267)),
            _ => None,
        },
    }
}
