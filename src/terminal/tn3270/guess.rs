//! Guesses a screen's size from a write, where the capture lacks what states it.

use crate::base::Size;
use crate::wire::tn3270::{ADDRESSES, Order, Orders};

/// Models 2 to 5, and the 3290.
const USUAL: [(u16, u16); 5] = [(80, 24), (80, 32), (80, 43), (132, 27), (160, 62)];
/// Of model 5, which has the most of the four.
const MODEL_CELLS: usize = 132 * 27;

#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub size: Size,
    /// How many fields stand right below another at this width.
    alignments: usize,
}

/// Where a write puts things, on a screen as large as need be.
pub struct WriteLayout {
    /// The addresses that it sets, and those at which it starts fields. In order.
    marks: Vec<usize>,
    /// How many cells it needs.
    pub reach: usize,
}

impl WriteLayout {
    pub fn of(orders: Orders<'_>, mut address: usize) -> WriteLayout {
        let mut marks = Vec::new();
        let mut reach = 0;
        let mut is_addressed = false;
        for order in orders {
            if order.field_attribute().is_some() {
                marks.push(address);
                address += 1;
            }
            if let Some(target) = order.address() {
                address = target;
                reach = reach.max(address + 1);
                marks.extend(matches!(order, Order::SetBufferAddress(_)).then_some(address));
            }
            address += order.characters().count();
            reach = reach.max(address);
            // Hosts put an attribute in the last cell, and go on in the first.
            if is_addressed && order.field_attribute().is_some() && is_last_cell(address - 1) {
                address = 0;
            }
            is_addressed = matches!(order, Order::SetBufferAddress(_));
        }
        marks.sort_unstable();
        marks.dedup();
        WriteLayout {
            marks,
            reach: reach.min(ADDRESSES),
        }
    }

    /// The columns of a form line up only at its true width.
    fn alignments(&self, width: u16) -> usize {
        let has_mark = |address: usize| self.marks.binary_search(&address).is_ok();
        let width = usize::from(width);
        // Forms are often double-spaced, but at 160 columns that would be evidence for 80.
        let is_aligned = |&&mark: &&usize| {
            has_mark(mark + width) || (self.reach <= MODEL_CELLS && has_mark(mark + 2 * width))
        };
        self.marks.iter().filter(is_aligned).count()
    }

    /// `earlier` stands unless this write speaks against it.
    pub fn guess(&self, earlier: Option<Guess>) -> Guess {
        let mut widths = vec![80, 132];
        if self.reach > MODEL_CELLS {
            widths.push(160);
            widths.extend(81..=255);
        }
        let (mut width, mut alignments) =
            earlier.map_or((80, 0), |guess| (guess.size.width, guess.alignments));
        for other in widths {
            let evidence = self.alignments(other);
            if evidence > alignments {
                width = other;
                alignments = evidence;
            }
        }
        let same_width = earlier.filter(|guess| guess.size.width == width);
        let rows = self.reach.div_ceil(width.into()) as u16;
        let rows = rows.max(same_width.map_or(Size::default().height, |guess| guess.size.height));
        let usual = USUAL
            .iter()
            .find(|&&(own, height)| own == width && height >= rows);
        let height = usual.map_or(rows, |&(_, height)| height);
        Guess {
            size: Size { width, height },
            alignments,
        }
    }
}

fn is_last_cell(address: usize) -> bool {
    USUAL
        .iter()
        .any(|&(width, height)| Size { width, height }.cells() == address + 1)
}
