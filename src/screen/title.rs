//! What a person would call a picture.

use super::picture::Picture;
use crate::form::title_in;

pub fn title_of(picture: &Picture) -> String {
    title_in(picture.lines())
}
