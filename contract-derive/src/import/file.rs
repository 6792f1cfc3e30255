//! Reading the functions of a JSON ABI, or of an artifact that holds one.

use std::path::Path;

use serde_json::Value;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) struct Function {
    pub(super) name: String,
    pub(super) inputs: Vec<Param>,
    pub(super) outputs: Vec<Param>,
    pub(super) mutability: Mutability,
}

/// To a caller, a pure function is a view.
pub(super) enum Mutability {
    View,
    NonPayable,
    Payable,
}

pub(super) struct Param {
    pub(super) name: String,
    /// Such as `uint256` or `tuple[2][]`.
    pub(super) ty: String,
    /// Such as `struct Pool.Key[]`. It may be empty.
    pub(super) internal_type: String,
    pub(super) components: Vec<Param>,
}

impl Function {
    pub(super) fn signature(&self) -> String {
        format!("{}{}", self.name, type_list(&self.inputs))
    }
}

fn type_list(params: &[Param]) -> String {
    let types = params.iter().map(|it| match it.ty.strip_prefix("tuple") {
        Some(brackets) => type_list(&it.components) + brackets,
        None => it.ty.clone(),
    });
    format!("({})", Vec::from_iter(types).join(","))
}

/// Each function once, in an order that does not depend on the file's: overloads go by their number
/// of parameters.
pub(super) fn read(path: &Path) -> Result<Vec<Function>, String> {
    let bytes = std::fs::read(path)
        .map_err(|why| format!("{why}; a path starts from the directory of Cargo.toml"))?;
    let text = str::from_utf8(&bytes).map_err(|_| "this is not UTF-8: save it as that")?;
    parse(text)
}

fn parse(text: &str) -> Result<Vec<Function>, String> {
    let json: Value = serde_json::from_str(text.trim_start_matches(BYTE_ORDER_MARK))
        .map_err(|why| format!("this is not JSON: {why}"))?;
    let entries = json.get("abi").unwrap_or(&json).as_array();
    let entries =
        entries.ok_or("expected an ABI, which is a list, or an artifact with one as `abi`")?;
    let mut functions = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let place = |why| format!("entry {} of the ABI {why}", index + 1);
        functions.extend(function(entry).map_err(place)?);
    }
    functions.sort_by_cached_key(|it| (it.name.clone(), it.inputs.len(), it.signature()));
    functions.dedup_by_key(|it| it.signature());
    Ok(functions)
}

fn function(entry: &Value) -> Result<Option<Function>, String> {
    if !entry.is_object() {
        return Err("is not an object".into());
    }
    // Old versions of solc leave out the type, and have two flags for the mutability.
    match text(entry, "type")?.unwrap_or("function") {
        "function" => {}
        "constructor" | "error" | "event" | "fallback" | "receive" => return Ok(None),
        other => return Err(format!("has the unknown `type` {other:?}")),
    }
    let mutability = match text(entry, "stateMutability")? {
        Some("pure" | "view") => Mutability::View,
        Some("payable") => Mutability::Payable,
        None if entry["constant"] == true => Mutability::View,
        None if entry["payable"] == true => Mutability::Payable,
        Some("nonpayable") | None => Mutability::NonPayable,
        Some(other) => return Err(format!("has the unknown `stateMutability` {other:?}")),
    };
    Ok(Some(Function {
        name: text(entry, "name")?.ok_or("has no `name`")?.into(),
        inputs: params(entry, "inputs")?,
        outputs: params(entry, "outputs")?,
        mutability,
    }))
}

fn params(object: &Value, key: &str) -> Result<Vec<Param>, String> {
    let param = |param| {
        let ty = text(param, "type")?.ok_or_else(|| format!("has `{key}` without a `type`"))?;
        Ok(Param {
            name: text(param, "name")?.unwrap_or_default().into(),
            ty: ty.into(),
            internal_type: text(param, "internalType")?.unwrap_or_default().into(),
            components: params(param, "components")?,
        })
    };
    match &object[key] {
        Value::Null => Ok(Vec::new()),
        Value::Array(params) => params.iter().map(param).collect(),
        _ => Err(format!("has `{key}` that are not a list")),
    }
}

fn text<'a>(object: &'a Value, key: &str) -> Result<Option<&'a str>, String> {
    match &object[key] {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        _ => Err(format!("has a `{key}` that is not a string")),
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_byte_order_mark_and_crlf_change_nothing() {
        let clean = "{\n\"abi\": [\n{\"name\": \"f\", \"inputs\": [{\"type\": \"bool\"}]}\n]\n}\n";
        for text in [clean, &format!("\u{feff}{}", clean.replace('\n', "\r\n"))] {
            let signatures = Vec::from_iter(parse(text).unwrap().iter().map(|it| it.signature()));
            assert_eq!(signatures, ["f(bool)"]);
        }
    }

    #[test]
    fn a_bad_file_is_refused_with_the_cause() {
        for (text, cause) in [
            ("", "this is not JSON: EOF while parsing a value at line 1"),
            (r#"{"bytecode": "0x"}"#, "expected an ABI"),
            (r#"["function f()"]"#, "entry 1 of the ABI is not an object"),
            (
                r#"[{"type": "event"}, {}]"#,
                "entry 2 of the ABI has no `name`",
            ),
            (r#"[{"type": "method"}]"#, r#"unknown `type` "method""#),
            (r#"[{"name": 1}]"#, "a `name` that is not a string"),
            (
                r#"[{"stateMutability": "const"}]"#,
                "unknown `stateMutability`",
            ),
            (
                r#"[{"name": "f", "inputs": {}}]"#,
                "`inputs` that are not a list",
            ),
            (
                r#"[{"name": "f", "outputs": [7]}]"#,
                "`outputs` without a `type`",
            ),
        ] {
            let error = parse(text).err().unwrap();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
