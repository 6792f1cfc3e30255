//! Inputs whose answers were published, or computed by another implementation.

use super::Sample;
use r55::revm::primitives::hex;

/// The first of Daimo's vectors for the P-256 precompile.
pub fn p256() -> Sample {
    let input = hex!(
        "4cee90eb86eaa050036147a12d49004b6b9c72bd725d39d4785011fe190f0b4d"
        "a73bd4903f0ce3b639bbbf6e8e80d16931ff4bcf5993d58468e8fb19086e8cac"
        "36dbcd03009df8c59286b162af3bd7fcc0450c9aa81be5d10d312af6c66b1d60"
        "4aebd3099c618202fcfe16ae7770b0c49ab5eadf74b754204a3bb6060e44eff3"
        "7618b065f9832de4ca6ca971a7a1adc826d0f7c00181a5fb2ddf79ae00b4e10e"
    );
    Sample::new(input, [1])
}

/// The first three tests of RFC 8032, section 7.1.
pub fn ed25519() -> Sample {
    let input = hex!(
        "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"
        "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
        "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b"
        "00"
        "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c"
        "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da"
        "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00"
        "01 72"
        "fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025"
        "6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac"
        "18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a"
        "02 af82"
    );
    Sample::new(input, [1; 3])
}

/// Two pairs, from revm's test of the pairing precompile.
pub fn bn254() -> Sample {
    let input = hex!(
        "1c76476f4def4bb94541d57ebba1193381ffa7aa76ada664dd31c16024c43f59"
        "3034dd2920f673e204fee2811c678745fc819b55d3e9d294e45c9b03a76aef41"
        "209dd15ebff5d46c4bd888e51a93cf99a7329636c63514396b4a452003a35bf7"
        "04bf11ca01483bfa8b34b43561848d28905960114c8ac04049af4b6315a41678"
        "2bb8324af6cfc93537a2ad1a445cfd0ca2a71acd7ac41fadbf933c2a51be344d"
        "120a2a4cf30c1bf9845f20c6fe39e07ea2cce61f0c9bb048165fe5e4de877550"
        "111e129f1cf1097710d41c4ac70fcdfa5ba2023c6ff1cbeac322de49d1b6df7c"
        "2032c61a830e3c17286de9462bf242fca2883585b93870a73853face6a6bf411"
        "198e9393920d483a7260bfb731fb5d25f1aa493335a9e71297e485b7aef312c2"
        "1800deef121f1e76426a00665e5c4479674322d4f75edadd46debd5cd992f6ed"
        "090689d0585ff075ec9e99ad690c3395bc4b313370b38ef355acdadcd122975b"
        "12c85ea5db8c6deb4aab71808dcb408fe3d1e7690c43d37b4ce6cc0166fa7daa"
    );
    Sample::new(input, [1])
}

/// The two vectors that `starknet-crypto` took from `cairo-lang`, sixteen times over.
pub fn poseidon() -> Sample {
    let pairs = hex!(
        "000b662f9017fa7956fd70e26129b1833e10ad000fd37b4d9f4e0ce6884b7bbe"
        "001fe356bf76102cdae1bfbdc173602ead228b12904c00dad9cf16e035468bea"
        "00f4e01b2032298f86b539e3d3ac05ced20d2ef275273f9325f8827717156529"
        "00587bc46f5f58e0511b93c31134652a689d761a9e7f234f0f130c52e4679f3a"
    );
    let hashes = hex!(
        "075540825a6ecc5dc7d7c2f5f868164182742227f1367d66c43ee51ec7937a81"
        "00bdb3180fdcfd6d6f172beb401af54dd71b6569e6061767234db2b777adf98b"
    );
    Sample::new(pairs.repeat(16), hashes.repeat(16))
}

/// Six loans. Python's `decimal`, at 60 digits, gave each one's payment and interest in cents.
pub fn decimal() -> Sample {
    let loans: [(&str, u64, u64); _] = [
        ("200000 6 360", 119_910, 23_167_704),
        ("427500.50 6.875 360", 280_837, 58_351_700),
        ("35999.99 7.49 72", 62_227, 880_345),
        ("1250000 3.125 300", 600_923, 55_276_881),
        ("88000 11.2 180", 101_128, 9_403_250),
        ("615250.75 4.35 480", 270_690, 68_405_707),
    ];
    let cents = loans.map(|(_, payment, interest)| [payment, interest].map(u64::to_be_bytes));
    let terms = loans.map(|(terms, ..)| terms).join("\n");
    Sample::new(terms, cents.concat().concat())
}
