//! What a second build does.

use std::{fs, thread};

use crate::project::{Project, succeeds};

fn factory_and_child() -> Project {
    let project = Project::new();
    project.member("child", "", "contract!(Child, |_| 1);");
    project.member(
        "factory",
        "child = { path = '../child' }",
        "contract!(Factory, |_| child::Child::deploy());",
    );
    project
}

#[test]
fn no_change_does_nothing_and_an_edited_child_changes_its_factory() {
    let project = factory_and_child();
    let written = || {
        fs::metadata(project.artifact_path("Factory.json"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let (first, time) = (project.build(), written());
    let second = project.build();
    assert_eq!(
        (second.stderr.as_str(), second.stdout, written()),
        ("", first.stdout, time)
    );

    project.member("child", "", "contract!(Child, |x| x + 2);");
    succeeds(project.command().args(["-p", "factory"]));
    assert_eq!(project.call("Child", 1), Ok(3));
    assert_eq!(project.child_code("Factory", 0), project.creation("Child"));
}

#[test]
fn damaged_or_deleted_files_come_back() {
    let project = factory_and_child();
    project.build();
    let before = project.creation("Factory");
    fs::write(project.artifact_path("Factory.json"), "{").unwrap();
    fs::remove_file(project.artifact_path("Child.json")).unwrap();
    project.build();
    assert_eq!(
        (project.creation("Factory"), project.call("Child", 0)),
        (before, Ok(1))
    );
}

#[test]
fn only_the_artifacts_of_contracts_that_are_gone_are_removed() {
    let project = factory_and_child();
    let names = || {
        let files = project.artifact_files();
        files
            .iter()
            .filter_map(|file| file.strip_suffix(".json"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    project.member("other", "", "contract!(Old, |_| 1);");
    project.build();
    project.write("out put/r55/Mine.json", "{}");

    let neighbour = Project::new();
    neighbour.member("neighbour", "", "contract!(Neighbour, |_| 1);");
    succeeds(
        neighbour
            .command()
            .env("CARGO_TARGET_DIR", project.path("out put")),
    );

    project.member("other", "", "contract!(New, |_| 1);");
    succeeds(project.command().args(["-p", "other"]));
    assert_eq!(names(), "Child Factory Mine Neighbour New");

    fs::remove_dir_all(project.path("members/factory")).unwrap();
    project.build();
    assert_eq!(names(), "Child Mine Neighbour New");
    assert_eq!(project.artifact_files().len(), 10);
}

#[test]
fn builds_at_once_do_the_work_once() {
    let project = factory_and_child();
    let runs = thread::scope(|scope| {
        [(); 3]
            .map(|()| scope.spawn(|| project.build()))
            .map(|run| run.join().unwrap())
    });
    assert_eq!(
        runs.iter()
            .filter(|run| run.stderr.contains("Linking child"))
            .count(),
        1
    );
    assert_eq!(project.child_code("Factory", 0), project.creation("Child"));
}
