//! Writing JSON directly. Keys and names need no escaping, which is most of serde_json's work here.

use std::vec::Vec;

use super::describe::{self, Field, Members};
use crate::Message;

#[inline(always)]
fn quoted(json: &mut Vec<u8>, text: &str) {
    json.reserve(text.len() + 2);
    json.push(b'"');
    json.extend_from_slice(text.as_bytes());
    json.push(b'"');
}

/// Turns the last comma into `close`, or adds that if there was no item.
#[inline(always)]
fn close(json: &mut Vec<u8>, close: u8) {
    json.pop_if(|last| *last == b',');
    json.push(close);
}

/// Each member is followed by a comma.
impl Members for Vec<u8> {
    #[inline(always)]
    fn put(&mut self, key: &'static str, field: Field<'_>) {
        quoted(self, key);
        self.push(b':');
        match field {
            Field::Name(name) => quoted(self, name),
            Field::Integer(value) => {
                self.extend_from_slice(itoa::Buffer::new().format(value).as_bytes())
            }
            _ => value(self, &field),
        }
        self.push(b',');
    }
}

fn value(json: &mut Vec<u8>, field: &Field<'_>) {
    match *field {
        Field::Text(text) if text.bytes().all(|octet| octet.is_ascii_digit()) => quoted(json, text),
        Field::Reference(reference) => {
            json.push(b'{');
            describe::call_reference(reference, json);
            close(json, b'}');
        }
        Field::Elements(message) => {
            json.push(b'[');
            for raw in message.elements() {
                json.push(b'{');
                describe::element(&raw, json);
                close(json, b'}');
                json.push(b',');
            }
            close(json, b']');
        }
        // Neither a field nor a vector can fail.
        _ => _ = serde_json::to_writer(json, field),
    }
}

impl Message<'_> {
    /// Appends what `Serialize` gives in JSON, several times as fast, but without the outer braces
    /// so that the caller can put keys of its own beside these.
    pub fn append_json_members(&self, json: &mut Vec<u8>) {
        describe::message(self, json);
        json.pop();
    }
}
