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
                DynSolType::Bytes | DynSolType::String => {
                    *words_left = words_left.checked_sub(number(tail)? / 32)?;
                }
                _ => {
                    let members = kind.as_custom_struct().map(|(_, _, members)| members);
                    walk(&mut members.or(kind.as_tuple())?.iter(), tail, words_left)?;
                }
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
    use alloy_json_abi::{Function, InternalType};
    use alloy_sol_types::SolValue;
    use r55::revm::primitives::{Bytes, U256};

    use crate::Outcome;

    fn shown(results: &str, data: &[u8]) -> String {
        let mut function = Function::parse(&format!("f() returns ({results})")).unwrap();
        // With alloy's `eip712` feature, a named struct is another kind than a tuple.
        for tuple in function
            .outputs
            .iter_mut()
            .filter(|it| it.is_complex_type())
        {
            tuple.internal_type = InternalType::parse(&tuple.ty.replace("tuple", "struct Named"));
        }
        Outcome::returned(Some(&function), data).to_string()
    }

    #[test]
    fn ordinary_nested_data_is_decoded() {
        let pair = [Bytes::new(), Bytes::from([1])];
        let data = (vec![(u32::MAX, vec!["a", ""])], [1u16, 2], pair).abi_encode_params();
        assert_eq!(
            shown("(uint32,string[])[], uint16[2], bytes[2]", &data),
            r#"returned [(4294967295, ["a", ""])], [1, 2], [0x, 0x01]"#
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
        let in_struct = [&data[..32], &data].concat();
        assert!(shown("(uint256[][])", &in_struct).ends_with("… (64128 bytes)"));
    }
}
