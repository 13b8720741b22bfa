//! What each release promised to C programs still holds (docs/releases.md).

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::program::Folder;
use crate::{built, compiler, listed, root, succeed};

const LIBRARIES: &[&str] =
    if cfg!(target_os = "linux") { &["libbordure.a", "libbordure.so"] } else { &["libbordure.a"] };

fn releases() -> Vec<PathBuf> {
    listed(&root().join("tests/frozen"), |path| path.is_dir())
}

#[test]
fn released_symbols_are_still_exported() {
    let folder = Folder::new();
    for release in releases() {
        // Only the linker looks at them, so any type will do.
        let names = fs::read_to_string(release.join("symbols.txt")).unwrap();
        let declared = String::from_iter(names.lines().map(|name| format!("void {name}(void);\n")));
        let list = Vec::from_iter(names.lines()).join(", ");
        let used = format!(
            "void (*all[])(void) = {{{list}}};\nint main(int n, char **_) {{ return _ && !all[n]; }}\n"
        );
        folder.write("symbols.c", declared + &used);
        for library in LIBRARIES {
            succeed(compiler().current_dir(&folder.0).arg("symbols.c").arg(built(library)));
        }
    }
}

#[test]
fn released_constants_layouts_and_prototypes_are_unchanged() {
    for release in releases() {
        succeed(compiler().args(["-std=c11", "-fsyntax-only"]).arg(release.join("declarations.c")));
    }
}

#[test]
fn the_declarations_notice_a_change() {
    let folder = Folder::new();
    let header = fs::read_to_string(root().join("include/bordure.h")).unwrap();
    let declarations = releases()[0].join("declarations.c");
    let passes = |header: String| {
        folder.write("bordure.h", header);
        let mut compile = Command::new(compiler().get_program());
        compile.args(["-std=c11", "-Werror", "-fsyntax-only", "-I"]).arg(&folder.0);
        compile.arg(&declarations).output().unwrap().status.success()
    };
    assert!(passes(header.replace("dfa_budget;", "dfa_budget, added;")));
    for (old, new) in [
        ("BDR_DNA 1", "BDR_DNA 3"),
        ("int32_t overhang;", "float overhang;"),
        ("uint32_t max_errors;", "uint32_t added, max_errors;"),
        ("opaque[63]", "opaque[64]"),
        ("(2048 + 64 *", "(2048 + 65 *"),
        ("bdr_cpu_cap(uint32_t", "bdr_cpu_cap(uint64_t"),
        ("bdr_cpu_cap(", "bdr_cpu_limit("),
    ] {
        assert!(!passes(header.replace(old, new)), "{new}");
    }
}

#[test]
fn released_programs_run_with_their_header_and_with_todays() {
    let program = Folder::new().0.join("program");
    let run = |release: &Path, flags: &[&Path], library: &str| {
        let mut compile = compiler();
        compile.args(flags).arg(release.join("program.c")).arg(built(library));
        succeed(compile.arg("-o").arg(&program));
        succeed(Command::new(&program).env("LD_LIBRARY_PATH", built("")));
    };
    for release in releases() {
        for library in LIBRARIES {
            run(&release, &[], library);
            // The header's guard keeps today's out.
            run(&release, &["-include".as_ref(), &release.join("bordure.h")], library);
        }
    }
}
