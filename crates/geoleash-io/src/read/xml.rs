//! What the KML and OSM readers share: XML as a stream of opened and closed elements.

use geoleash_message::{Error, Result, bail, ensure};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::text::Text;
use crate::limits::{check_depth, check_text};

pub(super) trait Handler {
    /// Names come without their namespace prefix.
    fn open(&mut self, name: &str, element: &BytesStart<'_>) -> Result<()>;
    /// `text` is what the element holds after its last child.
    fn close(&mut self, name: &str, text: &str) -> Result<()>;
}

/// Walks the whole document. Entities from a DTD are never expanded.
pub(super) fn walk(document: &Text, handler: &mut dyn Handler) -> Result<()> {
    let mut reader = Reader::from_reader(document.reader()?);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut buffer, mut text, mut depth) = (Vec::new(), String::new(), 0_usize);
    let mut step = |reader: &mut Reader<_>| {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(Error::input)? {
            Event::Start(element) => {
                depth += 1;
                check_depth(depth)?;
                text.clear();
                handler.open(element.local_name().into_inner(), &element)?;
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                handler.close(element.local_name().into_inner(), text.trim())?;
                text.clear();
            }
            Event::Text(content) => text.push_str(&content),
            Event::CData(content) => text.push_str(&content),
            Event::GeneralRef(entity) => match (entity.resolve_char_ref(), resolve_predefined_entity(&entity)) {
                (Ok(Some(character)), _) => text.push(character),
                (_, Some(predefined)) => text.push_str(predefined),
                _ => text.extend(["&", &entity, ";"]),
            },
            Event::Eof => {
                ensure!(depth == 0, "the file is cut short");
                return Ok(false);
            }
            _ => {}
        }
        check_text(text.len()).map(|()| true)
    };
    while step(&mut reader).map_err(|error| error.context(document.line_at(reader.buffer_position())))? {}
    Ok(())
}

/// The name of the document's first element.
pub(super) fn root(document: &Text) -> Result<String> {
    let (mut reader, mut buffer) = (Reader::from_reader(document.reader()?), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer).map_err(Error::input)? {
            Event::Start(element) | Event::Empty(element) => return Ok(element.local_name().into_inner().to_owned()),
            Event::Eof => bail!("the XML has no element"),
            _ => buffer.clear(),
        }
    }
}

pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(attribute) = element.try_get_attribute(name).map_err(Error::input)? else { return Ok(None) };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(Error::input)?.into_owned()))
}
