//! From a step's words to a function and its values.

use alloy_dyn_abi::{DynSolType, DynSolValue, Specifier};
use alloy_json_abi::{Function, Param};
use alloy_primitives::Address;
use anyhow::{Context, anyhow, bail, ensure};
use r55_debug::{Contract, Decoded};

/// What each step so far has deployed or returned, if that was an address.
pub(crate) struct Addresses {
    sender: Address,
    pub(super) steps: Vec<Option<Address>>,
}

impl Addresses {
    pub(crate) fn new(sender: Address) -> Self {
        let steps = Vec::new();
        Self { sender, steps }
    }

    /// A constructor's arguments in words, and as they follow the creation code.
    pub(crate) fn constructor(
        &self,
        contract: &Contract,
        words: &[String],
    ) -> anyhow::Result<(Decoded, Vec<u8>)> {
        let inputs = contract.abi.constructor().map_or(&[][..], |it| &it.inputs);
        let values = self.values(&contract.name, inputs, words)?;
        let encoded = DynSolValue::Tuple(values.clone()).abi_encode_params();
        Ok((Decoded::new("constructor", inputs, values), encoded))
    }

    /// The address that follows an `@`.
    pub(super) fn get(&self, name: &str) -> anyhow::Result<Address> {
        let index = name.parse::<usize>().ok().and_then(|it| it.checked_sub(1));
        match index.and_then(|index| self.steps.get(index)) {
            _ if name == "sender" => Ok(self.sender),
            Some(Some(address)) => Ok(*address),
            Some(None) => bail!("@{name} is no address: that step returned none"),
            None => bail!("@{name} is neither @sender nor the number of an earlier step"),
        }
    }

    pub(super) fn values(
        &self,
        name: &str,
        parameters: &[Param],
        words: &[String],
    ) -> anyhow::Result<Vec<DynSolValue>> {
        let declared = parameters.iter().map(declaration).collect::<Vec<_>>();
        ensure!(
            words.len() == parameters.len(),
            "{name}({}) takes {} arguments, not {}",
            declared.join(", "),
            parameters.len(),
            words.len()
        );
        let value = |(parameter, word): (&Param, &String)| {
            let has_addresses = parameter.selector_type().contains("address");
            let text = if has_addresses {
                self.expand(word)?
            } else {
                word.clone()
            };
            let kind = parameter.resolve()?;
            let value = match (&kind, unquoted(&text)) {
                (DynSolType::String, text) => Some(text.to_owned().into()),
                // The parser's message repeats the text over several lines.
                (_, text) => kind.coerce_str(text).ok(),
            };
            value.ok_or_else(|| anyhow!("{word:?} does not fit `{}`", declaration(parameter)))
        };
        parameters.iter().zip(words).map(value).collect()
    }

    /// Replaces each `@name` that starts a value, and is not in quotes.
    fn expand(&self, mut rest: &str) -> anyhow::Result<String> {
        let mut text = String::new();
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            let value_len = after.find([',', ')', ']']).unwrap_or(after.len());
            let len = match first {
                '"' | '\'' => after.find(first).map_or(after.len(), |at| at + 1),
                '(' | '[' | ',' | ')' | ']' | ' ' => 0,
                _ => value_len,
            };
            if first == '@' {
                text += &self.get(after[..len].trim())?.to_string();
            } else {
                text.extend([first].into_iter().chain(after[..len].chars()));
            }
            rest = &after[len..];
        }
        Ok(text)
    }
}

/// Takes off the inner quotes that keep a leading `-` from looking like an option.
fn unquoted(text: &str) -> &str {
    let inside = |quote| {
        Some(text.strip_prefix(quote)?.strip_suffix(quote)?).filter(|it| !it.contains(quote))
    };
    inside('"').or(inside('\'')).unwrap_or(text)
}

fn declaration(parameter: &Param) -> String {
    let declaration = format!("{} {}", parameter.selector_type(), parameter.name);
    declaration.trim_end().to_owned()
}

/// The function with this name or signature. A signature need not be in the ABI.
pub(super) fn function(
    contract: Option<&Contract>,
    text: &str,
    argument_count: usize,
) -> anyhow::Result<Function> {
    let all = Vec::from_iter(contract.iter().flat_map(|it| it.abi.functions()));
    if text.contains('(') {
        let parsed = Function::parse(text).ok();
        let parsed = parsed.with_context(|| format!("{text:?} is no signature"))?;
        let declared = all
            .into_iter()
            .find(|it| it.selector() == parsed.selector());
        let declared = declared.filter(|_| parsed.outputs.is_empty());
        return Ok(declared.cloned().unwrap_or(parsed));
    }
    let contract = contract.with_context(|| {
        format!("the contract has no known ABI; write a signature, as in '{text}(uint256)(bool)'")
    })?;
    let named = Vec::from_iter(all.iter().copied().filter(|it| it.name == text));
    let fitting = named
        .iter()
        .copied()
        .filter(|it| it.inputs.len() == argument_count);
    let list = |functions: &[&Function]| {
        Vec::from_iter(functions.iter().map(|it| it.signature())).join(", ")
    };
    match (&named[..], &fitting.collect::<Vec<_>>()[..]) {
        (&[function], _) | (_, &[function]) => Ok(function.clone()),
        ([], _) => bail!(
            "{} has no function {text:?}; it has {}",
            contract.name,
            list(&all)
        ),
        _ => bail!("{text} is overloaded; write one of {}", list(&named)),
    }
}
