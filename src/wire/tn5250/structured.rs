//! Structured fields: a length, a class, a kind, and parameters. A command, an order or a reply
//! holds them.

use super::selection::SelectionField;
use super::window::Window;
use crate::base::codes::codes;
use crate::wire::RecordCursor;

/// The class of all that are 5250's own.
const CLASS: u8 = 0xd9;

codes! {
    StructureKind {
        0x30 "DEFINE-AUDIT-WINDOW-TABLE", 0x31 "DEFINE-COMMAND-KEY-FUNCTION",
        0x32 "READ-TEXT-SCREEN", 0x33 "DEFINE-PENDING-OPERATIONS", 0x34 "DEFINE-TEXT-SCREEN-FORMAT",
        0x35 "DEFINE-SCALE-LINE", 0x36 "WRITE-TEXT-SCREEN" as WRITE_TEXT_SCREEN,
        0x37 "DEFINE-SPECIAL-CHARACTERS", 0x38 "PENDING-DATA", 0x39 "DEFINE-OPERATOR-ERROR-MESSAGES",
        0x3a "DEFINE-PITCH-TABLE", 0x3b "DEFINE-FAKE-DP-COMMAND-KEY-FUNCTION", 0x3f "PASS-THROUGH",
        0x50 "DEFINE-SELECTION-FIELD" as DEFINE_SELECTION_FIELD,
        0x51 "CREATE-WINDOW" as CREATE_WINDOW, 0x52 "UNRESTRICTED-CURSOR-MOVEMENT",
        0x53 "DEFINE-SCROLL-BAR" as DEFINE_SCROLL_BAR, 0x54 "WRITE-DATA" as WRITE_DATA,
        0x55 "PROGRAMMABLE-MOUSE-BUTTONS", 0x58 "REMOVE-SELECTION-FIELD" as REMOVE_SELECTION_FIELD,
        0x59 "REMOVE-WINDOW" as REMOVE_WINDOW, 0x5b "REMOVE-SCROLL-BAR",
        0x5f "REMOVE-ALL-CONSTRUCTS" as REMOVE_ALL_CONSTRUCTS,
        0x60 "DRAW-GRID-LINES" as DRAW_GRID_LINES, 0x61 "CLEAR-GRID-LINES",
        0x66 "IMAGE-CONTROL" as IMAGE_CONTROL, 0x67 "IMAGE-DOWNLOAD", 0x68 "VIDEO-CONTROLS",
        0x6a "TRUE-TRANSPARENCY-WRITE", 0x70 "QUERY" as QUERY, 0x71 "CUSTOMIZATION",
        0x72 "QUERY-STATION-STATE" as QUERY_STATION_STATE,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Structure<'a> {
    /// `None` if it has another class.
    pub kind: Option<StructureKind>,
    pub parameters: RecordCursor<'a>,
    /// From its length on.
    pub bytes: &'a [u8],
}

/// What a structure puts on the screen.
pub enum Construct<'a> {
    Window(Window<'a>),
    Selection(SelectionField<'a>),
    /// Text for the input field at the present address.
    Data(RecordCursor<'a>),
}

impl<'a> Structure<'a> {
    pub fn take(data: &mut RecordCursor<'a>) -> Option<Structure<'a>> {
        let start = *data;
        // The length counts its own two bytes.
        let length = data.number()?.checked_sub(2)?;
        let mut parameters = data.take(length.into())?;
        let [class, kind] = parameters.array()?;
        Some(Structure {
            kind: (class == CLASS).then_some(StructureKind(kind)),
            parameters,
            bytes: start.up_to(*data).bytes,
        })
    }

    /// Whether the bytes begin as one does, and so not as a command.
    pub fn begins(data: RecordCursor<'_>) -> bool {
        data.bytes.get(2) == Some(&CLASS)
    }

    pub fn name(self) -> &'static str {
        self.kind.and_then(StructureKind::name).unwrap_or("UNKNOWN")
    }

    pub fn is_query(self) -> bool {
        matches!(
            self.kind,
            Some(StructureKind::QUERY | StructureKind::QUERY_STATION_STATE)
        )
    }

    /// `None` for a kind that draws nothing, and for one that is too short.
    pub fn construct(self) -> Option<Construct<'a>> {
        let mut parameters = self.parameters;
        match self.kind? {
            StructureKind::CREATE_WINDOW => Window::parse(parameters).map(Construct::Window),
            StructureKind::DEFINE_SELECTION_FIELD => {
                SelectionField::parse(parameters).map(Construct::Selection)
            }
            StructureKind::WRITE_DATA => parameters.take(2).map(|_| Construct::Data(parameters)),
            _ => None,
        }
    }

    pub fn is_too_short(self) -> bool {
        let draws = matches!(
            self.kind,
            Some(
                StructureKind::CREATE_WINDOW
                    | StructureKind::DEFINE_SELECTION_FIELD
                    | StructureKind::WRITE_DATA
            )
        );
        draws && self.construct().is_none()
    }
}

/// Whole ones, one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Structures<'a>(pub RecordCursor<'a>);

impl<'a> Iterator for Structures<'a> {
    type Item = Structure<'a>;

    fn next(&mut self) -> Option<Structure<'a>> {
        Structure::take(&mut self.0)
    }
}

impl<'a> Structures<'a> {
    /// Takes one, and any that follow it before the next command.
    pub fn take(data: &mut RecordCursor<'a>) -> Option<Structures<'a>> {
        let start = *data;
        Structure::take(data)?;
        while Structure::begins(*data) {
            Structure::take(data)?;
        }
        Some(Structures(start.up_to(*data)))
    }
}

/// What a terminal says of itself (RFC 1205, section 5.3).
pub struct QueryReply<'a> {
    pub device_type: &'a [u8],
    pub model: &'a [u8],
    pub input_fields: u16,
    pub is_wide: bool,
    pub has_color: bool,
}

impl<'a> QueryReply<'a> {
    pub fn of(structure: Structure<'a>) -> Option<QueryReply<'a>> {
        /// The RFC counts from the cursor's row, so many bytes before the parameters.
        const START: usize = 7;
        structure
            .kind
            .filter(|&kind| kind == StructureKind::QUERY)?;
        let part = |first: usize, last: usize| {
            structure.parameters.bytes.get(first - START..=last - START)
        };
        let display = part(50, 50)?[0];
        Some(QueryReply {
            device_type: part(30, 33)?,
            model: part(34, 36)?,
            input_fields: RecordCursor::new(part(44, 45)?).number()?,
            is_wide: display >> 4 == 0b0011,
            has_color: display & 0b11 == 0b01,
        })
    }
}
