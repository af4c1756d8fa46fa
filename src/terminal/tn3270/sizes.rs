//! A 3270's two sizes. `--size` gives the alternate one; else a BIND does, a Query Reply, the
//! model, or NAWS.

use super::guess::{Guess, WriteLayout};
use crate::base::Size;
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::wire::tn3270::{ADDRESSES, BoundSizes, Orders, QueryReply};

/// Which of the two is in use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Area {
    #[default]
    Default,
    Alternate,
}

#[derive(Clone, Default)]
pub struct Sizes {
    pub of_model: Option<Size>,
    bound: Option<BoundSizes>,
    queried_default: Option<Size>,
    queried_alternate: Option<Size>,
    guessed_default: Option<Guess>,
    guessed_alternate: Option<Guess>,
}

impl Sizes {
    /// `None` ends the session that was bound.
    pub fn bind(&mut self, sizes: Option<BoundSizes>, context: &mut Context<'_>) {
        self.bound = sizes.filter(|sizes| {
            is_addressable(sizes.default, context)
                && sizes
                    .alternate
                    .is_none_or(|size| is_addressable(size, context))
        });
    }

    pub fn take_reply(&mut self, reply: QueryReply<'_>, context: &mut Context<'_>) {
        let mut checked = |size: Option<Size>| size.filter(|&size| is_addressable(size, context));
        self.queried_default = checked(reply.default_size()).or(self.queried_default);
        self.queried_alternate = checked(reply.alternate_size()).or(self.queried_alternate);
    }

    fn stated(&self, area: Area, context: &Context<'_>) -> Option<Size> {
        let telnet = context.telnet();
        match area {
            Area::Default => {
                let usual = (!telnet.coverage.has_missed_bytes()).then(Size::default);
                self.bound
                    .map(|bound| bound.default)
                    .or(self.queried_default)
                    .or(usual)
            }
            Area::Alternate => {
                let window = telnet.size.is_known().then(|| telnet.size.get());
                (telnet.size.forced())
                    .or(self.bound.and_then(|bound| bound.alternate))
                    .or(self.queried_alternate)
                    .or(self.of_model)
                    .or(window.filter(|size| {
                        (Size::default().cells()..=ADDRESSES).contains(&size.cells())
                    }))
            }
        }
    }

    /// x3270 shows all of its rows until the host first chooses. Where that changes no address, so
    /// do we.
    pub fn first_area(&self, context: &Context<'_>) -> Area {
        match self.stated(Area::Alternate, context) {
            Some(size) if size.width == self.get(Area::Default, context).width => Area::Alternate,
            _ => Area::Default,
        }
    }

    pub fn get(&self, area: Area, context: &Context<'_>) -> Size {
        let guess = match area {
            Area::Default => self.guessed_default,
            Area::Alternate => self.guessed_alternate,
        };
        self.stated(area, context)
            .or(guess.map(|guess| guess.size))
            .unwrap_or_default()
    }

    /// The size for a write that starts at `address`.
    pub fn for_write(
        &mut self,
        area: Area,
        orders: Orders<'_>,
        address: usize,
        context: &mut Context<'_>,
    ) -> Size {
        if let Some(size) = self.stated(area, context) {
            return size;
        }
        let earlier = match area {
            // Nearly every session has this one, and its text may run past the last cell.
            Area::Default if self.guessed_default.is_none() && fits(orders, Size::default()) => {
                return Size::default();
            }
            Area::Default => &mut self.guessed_default,
            Area::Alternate => &mut self.guessed_alternate,
        };
        if let Some(size) = context.telnet().size.forced() {
            return size;
        }
        let guess = WriteLayout::of(orders, address).guess(*earlier);
        if earlier
            .replace(guess)
            .is_none_or(|earlier| earlier.size != guess.size)
        {
            let size = guess.size;
            let message = format_args!(
                "the capture does not state the screen's size, so it is taken to be {size}; --size decides"
            );
            context.report(Rule::SizeGuessed, message);
        }
        guess.size
    }
}

fn fits(mut orders: Orders<'_>, size: Size) -> bool {
    orders.all(|order| order.address() < Some(size.cells()))
}

fn is_addressable(size: Size, context: &mut Context<'_>) -> bool {
    let is_addressable = size.cells() <= ADDRESSES && size == size.limited();
    if !is_addressable {
        let message =
            format_args!("a 3270 screen of {size} is past the limit, and that size is passed over");
        context.report(Rule::LimitReached, message);
    }
    is_addressable
}
