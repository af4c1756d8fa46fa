//! The facilities that our own terminal provides.

use std::str::FromStr;

use super::dialect::Dialect;
use super::facilities::{Class, Facilities, Facility, LEVELS};

/// Stands for seven levels of intensity, in place of one.
const INTENSITY: &str = "intensity";
const NOTHING: &str = "none";
/// The first would need paper, and the second is a limit.
const NOT_PROVIDED: [Facility; 2] = [Facility::Overstrike, Facility::PositiveAddressingOnly];

#[derive(Clone, Debug)]
pub struct FacilityOffer {
    facilities: Vec<Facility>,
    has_intensities: bool,
}

/// All that we have.
impl Default for FacilityOffer {
    fn default() -> FacilityOffer {
        let facilities = Facility::all().filter(|facility| !NOT_PROVIDED.contains(facility));
        FacilityOffer {
            facilities: facilities.collect(),
            has_intensities: true,
        }
    }
}

impl FacilityOffer {
    /// The reply to a request: all that is provided of its class.
    pub fn reply(&self, request: Facilities, dialect: Dialect) -> Facilities {
        let class = request.class;
        let own = self
            .facilities
            .iter()
            .filter(|facility| facility.class() == class);
        let mut reply = Facilities {
            class,
            bits: own.fold(0, |bits, facility| bits | facility.mask()),
        };
        if class == Class::Format {
            reply.bits |= if self.has_intensities { LEVELS } else { 1 };
        }
        reply.bits &= !reply.reserved(dialect);
        reply
    }
}

/// Names with commas between them.
impl FromStr for FacilityOffer {
    type Err = String;

    fn from_str(list: &str) -> Result<FacilityOffer, String> {
        let provided = FacilityOffer::default().facilities;
        let mut offer = FacilityOffer {
            facilities: Vec::new(),
            has_intensities: false,
        };
        for name in list.split(',').map(|name| name.trim().to_lowercase()) {
            match Facility::from_name(&name).filter(|facility| provided.contains(facility)) {
                Some(facility) => offer.facilities.push(facility),
                None if name == INTENSITY => offer.has_intensities = true,
                None if name == NOTHING => {}
                None => {
                    let names: Vec<_> = provided
                        .iter()
                        .map(|known| known.name(Dialect::Rfc1043))
                        .collect();
                    return Err(format!(
                        "{name:?} is not one of: {NOTHING}, {}, {INTENSITY}",
                        names.join(", ")
                    ));
                }
            }
        }
        Ok(offer)
    }
}
