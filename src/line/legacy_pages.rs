//! Requests for a password in code pages that nobody has named, and that seldom announce themselves.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use crate::base::encoding::Encoding;
use crate::credentials::PASSWORD_WORDS;

const PAGES: &str = "gbk big5 shift_jis euc-jp euc-kr cp1251 koi8-r cp866 iso-8859-5 \
    x-mac-cyrillic cp1250 iso-8859-2 cp852 cp850 iso-8859-9";

/// Each word that is not ASCII, in each page that has it, and the page of each.
static SPELLINGS: LazyLock<(AhoCorasick, Vec<Encoding>)> = LazyLock::new(|| {
    let (mut spellings, mut pages) = (Vec::new(), Vec::new());
    for name in PAGES.split(' ') {
        let page: Encoding = name.parse().expect("a known name");
        for word in PASSWORD_WORDS.split('|').filter(|word| !word.is_ascii()) {
            let (first, rest) = word.split_at(word.ceil_char_boundary(1));
            for word in [
                word.into(),
                first.to_uppercase() + rest,
                word.to_uppercase(),
            ] {
                if let Some(bytes) = page.encode(&word) {
                    spellings.push(bytes);
                    pages.push(page);
                }
            }
        }
    }
    let search = AhoCorasick::new(spellings).expect("a few short words");
    (search, pages)
});

/// For text that is not UTF-8, a page in which it has a word for a password.
pub fn page_that_asks(text: &[u8]) -> Option<Encoding> {
    if str::from_utf8(text).is_ok() {
        return None;
    }
    let (search, pages) = &*SPELLINGS;
    let last = search.find_iter(text).last()?;
    Some(pages[last.pattern()])
}
