//! `r55 pack`. The tests of r55-compile have each kind of unsupported file.

use eth_riscv_syscalls::Syscall;

use crate::support::{CONSTRUCTOR, Run, Scratch, abi, artifact, elf, encodings};

#[test]
fn an_executable_and_its_abi_become_artifacts() {
    let scratch = Scratch::new();
    scratch.write("Token.elf", elf());
    for (options, version, trailer) in [(&["--image-version=1"][..], 1, 0), (&[], 2, 12)] {
        scratch.r55(&["pack", "Token.elf"]).args(options).succeeds();
        let packed = scratch.json("target/r55/Token.json");
        let trailer = "00".repeat(trailer);
        let deployed = format!(
            "0xef5235350{version}00000000{:0<32}9302000073000000{trailer}",
            "08"
        );
        assert_eq!(packed["imageVersion"], version);
        assert_eq!(packed["deployedBytecode"]["object"], deployed);
        assert_eq!(packed["bytecode"]["object"], deployed + CONSTRUCTOR);
    }

    let arguments = ["pack", "Token.elf", "--abi=abi", "--name=Coin", "--out=a b"];
    for bytes in [abi(), artifact()]
        .iter()
        .flat_map(|json| encodings(&format!("{json:#}")))
    {
        scratch.write("abi", bytes);
        scratch.r55(&arguments).succeeds();
        let packed = scratch.json("a b/Coin.json");
        assert_eq!(packed["abi"], abi());
        assert_eq!(
            packed["methodIdentifiers"]["balanceOf(address)"],
            "70a08231"
        );
        assert!(
            scratch
                .read("a b/ICoin.sol")
                .contains("function balanceOf(address owner)")
        );
        std::fs::remove_dir_all(scratch.path("a b")).unwrap();
    }
}

#[test]
fn bad_input_is_named_and_writes_nothing() {
    let scratch = Scratch::new();
    scratch.write("a-b.elf", elf());
    scratch.write("short.elf", &elf()[..100]);
    scratch.write("source.c", "int main() {}");
    scratch.r55(&["pack", "a-b.elf"]).fails_saying("--name");
    scratch
        .r55(&["pack", "a-b.elf", "--name=../A"])
        .fails_saying("cannot name a contract");
    scratch
        .r55(&["pack", "short.elf"])
        .fails_saying("cut short");
    scratch
        .r55(&["pack", "source.c"])
        .fails_saying("not an ELF file");
    scratch
        .r55(&["pack", "a-b.elf", "--image-version=9"])
        .fails_saying("the versions are 1 to 2");
    for (key, value, message) in [
        ("type", "uint", "write it in full"),
        ("type", "uint7", "not a type"),
        ("type", "Token", "not a type"),
        ("name", "a); }", "entry 1 of the ABI"),
        ("internalType", "struct A; }", "abi: "),
    ] {
        let mut abi = abi();
        abi[0]["inputs"][0][key] = value.into();
        scratch.write("abi", abi.to_string());
        scratch
            .r55(&["pack", "a-b.elf", "--name=A", "--abi=abi"])
            .fails_saying(message);
    }
    assert!(!scratch.path("target").exists());
}

#[test]
fn init_keeps_what_the_user_has_changed() {
    let scratch = Scratch::new();
    scratch.write("c/counter.c", "mine");
    scratch
        .r55(&["pack", "--init", "c"])
        .fails_saying("counter.c exists");
    assert_eq!(scratch.read("c/counter.c"), "mine");
    assert!(!scratch.path("c/r55.h").exists());
}

#[test]
fn the_c_header_has_each_syscall_under_its_name() {
    let scratch = Scratch::new();
    scratch.r55(&["pack", "--init", "c"]).succeeds();
    let header = scratch.read("c/r55.h");
    let wrappers = header.split("\nR55_INLINE ").filter_map(|function| {
        let name = function.split_once("r55_")?.1.split_once('(')?.0;
        let number = function.split_once("R55_SYSCALL(0x")?.1.split_once(',')?.0;
        Some((name.replace('_', ""), u16::from_str_radix(number, 16).ok()?))
    });
    let expected = Syscall::ALL.iter().map(|syscall| match syscall {
        // `r55_address` is the type.
        Syscall::Address => ("selfaddress".to_owned(), *syscall as u16),
        _ => (format!("{syscall:?}").to_lowercase(), *syscall as u16),
    });
    assert_eq!(wrappers.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

#[test]
fn only_its_own_files_are_replaced() {
    let pack = ["pack", "input", "--name=A", "--out=."];
    let mine = abi().to_string();
    for file in ["A.json", "IA.sol", "A.elf"] {
        let scratch = Scratch::new();
        scratch.write("input", elf());
        scratch.write(file, &mine);
        scratch
            .r55(&pack)
            .fails_saying(&format!("{file}: r55 did not write it"));
        assert_eq!(scratch.read(file), mine);
        assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    }

    let scratch = Scratch::new();
    scratch.write("A.elf", elf());
    // The files of the first release are its own too.
    scratch
        .r55(&["pack", "A.elf", "--out=.", "--image-version=1"])
        .succeeds();
    scratch.write("input", [elf(), vec![1]].concat());
    scratch.r55(&pack).succeeds();
    scratch.write("input", [elf(), vec![0]].concat());
    scratch.write("abi", mine);
    scratch.r55(&pack).arg("--abi=abi").succeeds();
    assert_eq!(scratch.json("A.json")["abi"], abi());
}
