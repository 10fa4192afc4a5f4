//! The syntax of WKT.

/// `KEYWORD[body]`.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub keyword: &'a str,
    body: &'a str,
}

impl<'a> Node<'a> {
    /// The first node of a text. ESRI puts a vertical system after it.
    pub fn first(text: &'a str) -> Option<Self> {
        Self::parse(items(text).next()?)
    }

    /// All nodes of a text that stand in no other.
    pub fn all(text: &'a str) -> impl Iterator<Item = Self> {
        items(text).filter_map(Self::parse)
    }

    fn parse(text: &'a str) -> Option<Self> {
        let (keyword, rest) = text.split_once(['[', '(']).filter(|_| !text.starts_with('"'))?;
        Some(Self { keyword: keyword.trim(), body: rest.strip_suffix([']', ')'])? })
    }

    pub fn is(self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    pub fn nodes(self) -> impl Iterator<Item = Self> {
        Self::all(self.body)
    }

    pub fn children(self, keywords: &'static [&str]) -> impl Iterator<Item = Self> {
        self.nodes().filter(|node| node.is(keywords))
    }

    pub fn child(self, keywords: &'static [&str]) -> Option<Self> {
        self.children(keywords).next()
    }

    pub fn argument(self, index: usize) -> Option<&'a str> {
        items(self.body).nth(index).map(|item| item.trim_matches('"'))
    }

    pub fn name(self) -> &'a str {
        self.argument(0).unwrap_or_default()
    }

    pub fn number(self, index: usize) -> Option<f64> {
        self.argument(index)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The metres, radians or plain factor of its unit, or of its first axis's.
    pub fn unit(self) -> Option<f64> {
        self.unit_node()?.number(1).filter(|factor| (1e-12..1e12).contains(factor))
    }

    pub fn unit_node(self) -> Option<Self> {
        const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
        self.child(UNITS).or_else(|| self.child(&["AXIS"])?.child(UNITS))
    }

    /// Its unit in degrees.
    pub fn degrees(self) -> Option<f64> {
        // Files give the degree in radians to a dozen digits or so.
        self.unit().map(f64::to_degrees).map(|degrees| if (degrees - 1.0).abs() > 1e-6 { degrees } else { 1.0 })
    }

    /// Its code with EPSG.
    pub fn code(self) -> Option<&'a str> {
        self.children(&["AUTHORITY", "ID"]).find(|id| id.name().eq_ignore_ascii_case("EPSG"))?.argument(1)
    }
}

/// Splits at the commas outside brackets and quotes.
fn items(body: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut in_quotes) = (0_i32, false);
    body.split(move |c| {
        match c {
            '"' => in_quotes = !in_quotes,
            '[' | '(' if !in_quotes => depth += 1,
            ']' | ')' if !in_quotes => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !in_quotes
    })
    .map(str::trim)
}
