//! Text for SVG and for JUnit's XML.

use crate::base::printable::printable;

/// For an element's content, or an attribute in double quotes.
pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
