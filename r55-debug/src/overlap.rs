//! Finds ABI data whose offsets lead to the same words again and again. A few kilobytes of it would
//! decode to gigabytes, and alloy's dynamic decoder takes no limit.

use alloy_dyn_abi::{DynSolType, Specifier};

/// Whether decoding these parameters reads no more words than `data` has.
pub(crate) fn decodes_in_proportion<'a, P: Specifier<DynSolType> + 'a>(
    parameters: impl IntoIterator<Item = &'a P>,
    data: &[u8],
) -> bool {
    let kinds: Result<Vec<_>, _> = parameters.into_iter().map(P::resolve).collect();
    kinds.is_ok_and(|kinds| walk(&mut kinds.iter(), data, &mut (data.len() / 32)).is_some())
}

fn walk(
    kinds: &mut dyn Iterator<Item = &DynSolType>,
    data: &[u8],
    words_left: &mut usize,
) -> Option<()> {
    let mut head = data;
    for kind in kinds {
        let words = if kind.is_dynamic() {
            1
        } else {
            kind.minimum_words()
        };
        *words_left = words_left.checked_sub(words.max(1))?;
        if kind.is_dynamic() {
            let tail = data.get(number(head)?..)?;
            match kind {
                DynSolType::Array(item) => {
                    let items = &mut std::iter::repeat_n(&**item, number(tail)?);
                    walk(items, &tail[32..], words_left)?;
                }
                DynSolType::FixedArray(item, len) => {
                    walk(&mut std::iter::repeat_n(&**item, *len), tail, words_left)?;
                }
                DynSolType::Tuple(members) => walk(&mut members.iter(), tail, words_left)?,
                _ => *words_left = words_left.checked_sub(number(tail)? / 32)?,
            }
        }
        head = head.get(32 * words..)?;
    }
    Some(())
}

fn number(data: &[u8]) -> Option<usize> {
    r55::revm::primitives::U256::from_be_bytes(*data.first_chunk::<32>()?)
        .try_into()
        .ok()
}

#[cfg(test)]
mod tests {
    use alloy_json_abi::Function;
    use alloy_sol_types::SolValue;
    use r55::revm::primitives::{Bytes, U256};

    use crate::Outcome;

    fn shown(results: &str, data: &[u8]) -> String {
        let function = Function::parse(&format!("f() returns ({results})")).unwrap();
        Outcome::returned(Some(&function), data).to_string()
    }

    #[test]
    fn ordinary_nested_data_is_decoded() {
        let pair = [Bytes::new(), Bytes::from([1])];
        let data = (vec![(7u16, vec!["a", ""])], [1u16, 2], pair).abi_encode_params();
        assert_eq!(
            shown("(uint16,string[])[], uint16[2], bytes[2]", &data),
            r#"returned [(7, ["a", ""])], [1, 2], [0x, 0x01]"#
        );
    }

    #[test]
    fn offsets_that_all_lead_to_one_value_show_as_bytes() {
        let words = [vec![32, 1000], vec![32_000; 1000], vec![1000; 1001]].concat();
        let data = Vec::from_iter(
            words
                .into_iter()
                .flat_map(|it| U256::from(it).to_be_bytes::<32>()),
        );
        for results in ["uint256[][]", "bytes[]"] {
            assert!(shown(results, &data).ends_with("… (64096 bytes)"));
        }
    }
}
