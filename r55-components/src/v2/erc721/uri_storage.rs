//! A stored URI for each token, with the events of ERC-4906.

use eth_riscv_runtime::{event::declare, prelude::v2::*};

use super::Erc721;
use crate::v2::Erc165;

const ERC_4906: [u8; 4] = 0x4906_4906_u32.to_be_bytes();

/// A token's metadata changed.
#[derive(Event)]
pub struct MetadataUpdate {
    /// Which.
    pub _token_id: U256,
}

/// The metadata of a range of tokens changed. It is for the embedder to emit.
#[derive(Event)]
pub struct BatchMetadataUpdate {
    /// The first of them.
    pub _from_token_id: U256,
    /// The last of them.
    pub _to_token_id: U256,
}

/// Gives tokens of an [`Erc721`] URIs of their own, which follow the base URI in place of the number.
///
/// **A burn leaves the URI**, so a token that is minted again has it.
#[storage]
pub struct Erc721UriStorage<C> {
    token_uris: Mapping<U256, Slot<SolString>>,
}

#[component]
impl<C: Contract> Erc721UriStorage<C> {
    #[overrides(Erc721::token_uri)]
    fn token_uri(&self, token_id: U256) -> Result<SolString> {
        let tokens = self.sibling::<Erc721<C>>();
        tokens.owner_of(token_id)?;
        let (mut uri, suffix) = (tokens.base_uri(), self.uri_suffix(token_id));
        if uri.is_empty() {
            return Ok(suffix);
        }
        if suffix.is_empty() {
            return super.token_uri(token_id);
        }
        uri.0.extend_from_slice(&suffix);
        Ok(uri)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        // The ABI has the events of the interface, whether or not the embedder emits them.
        declare::<MetadataUpdate>();
        declare::<BatchMetadataUpdate>();
        interface_id == ERC_4906 || super.supports_interface(interface_id)
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Erc721UriStorage<C> {
    /// Stores what follows the base URI for a token, which need not exist yet.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn set_token_uri(&mut self, token_id: U256, uri: SolString) -> Result {
        self.token_uris.set(token_id, uri);
        emit(MetadataUpdate {
            _token_id: token_id,
        });
        Ok(())
    }

    /// What follows the base URI for a token, or empty if none is stored.
    #[hook]
    pub fn uri_suffix(&self, token_id: U256) -> SolString {
        self.token_uris.get(token_id)
    }
}
