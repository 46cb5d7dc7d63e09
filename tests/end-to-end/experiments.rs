//! `generate`, `convert` and `stats`.

use crate::sandbox::Sandbox;

#[test]
fn generated_automata_are_seeded_and_of_their_kind() {
    let sandbox = Sandbox::new();
    for (kind, plugin) in [("m2ma", "m2ma"), ("nba", "nba"), ("dba", "nba"), ("suba", "suba")] {
        let generate = |seed| {
            sandbox.run(&format!("generate {kind} --dimension 4 --letters 3 --seed {seed}")).succeeds()
        };
        assert!(generate(1) == generate(1) && generate(1) != generate(2));
        sandbox.write("random.txt", generate(1));
        assert_eq!(sandbox.report(&format!("--plugin {plugin} --input random.txt"))["status"], "exact");
    }
}

#[test]
fn shards_give_the_rows_of_one_run() {
    let sandbox = Sandbox::new();
    let rows = |flags: String| sandbox.run(&format!("convert recipe.txt --from nba -a {flags}")).succeeds();
    let shards = [1, 2, 3].map(|shard| rows(format!("--shard {shard}/3 --threads {shard}")));
    let mut joined: Vec<_> = shards.iter().flat_map(|rows| rows.lines().skip(1)).collect();
    joined.sort_by_key(|row| row.split(',').next().unwrap().parse::<u32>().unwrap());
    assert_eq!(joined.len(), 120);
    assert!(rows(String::new()).lines().skip(1).eq(joined));
    sandbox.run("convert recipe.txt --from nba --shard 0/3").ends(2, &["from 1 to N"]);
}

#[test]
fn a_bad_automaton_gets_a_status_and_the_batch_goes_on() {
    let sandbox = Sandbox::new();
    sandbox.write("=1,2.txt", "2\na\n1 2\n3\n1 a 1\n1 a 2\n2 a 2\n");
    sandbox.write("1-2", "nonsense");
    let rows = sandbox
        .run("convert =1,2.txt abbb.txt 1-2 paper.txt -a --set limits.max_states=20")
        .ends(0, &["1-2:1"])
        .out;
    let expected = [
        "1,2,,,ambiguous,\"./=1,2.txt\"",
        "2,4,,,too_large,abbb.txt",
        "3,,,,unreadable,./1-2",
        "4,3,3,6,ok,paper.txt",
    ];
    assert_eq!(rows, format!("index,states,dimension,dfa_states,status,file\n{}\n", expected.join("\n")));
}

#[test]
fn each_automaton_of_a_stream_gets_a_row() {
    let sandbox = Sandbox::new();
    let automaton = sandbox.read("response.hoa");
    let single = sandbox.run("convert response.hoa").succeeds();
    let sizes =
        single.lines().nth(1).unwrap().strip_prefix("1,").unwrap().strip_suffix(",response.hoa").unwrap();
    let stream = format!("{automaton}HOA: v1 nonsense --END--\n{automaton}");
    let rows = sandbox.run_with_input("convert - response.hoa", stream).ends(0, &["standard input"]).out;
    let header = "index,states,dimension,dfa_states,status,file,automaton";
    assert_eq!(
        rows,
        format!("{header}\n1,{sizes},-,1\n2,,,,unreadable,-,2\n3,{sizes},-,3\n4,{sizes},response.hoa,1\n")
    );
}

#[test]
fn a_killed_batch_resumes() {
    let sandbox = Sandbox::new();
    sandbox.write("long.txt", "25\n100\n5\na b\n1\n12000 5 1 2\n");
    let convert = "convert long.txt --from dba -a --output sizes.csv";
    let mut host = sandbox.command(&format!("{convert} --threads 1")).spawn().unwrap();
    crate::sandbox::eventually("rows are saved", || {
        sandbox.path("sizes.csv.partial").metadata().is_ok_and(|file| file.len() > 1000)
    });
    host.kill().unwrap();
    host.wait().unwrap();
    sandbox.write("sizes.csv.partial", sandbox.read("sizes.csv.partial") + "99,half a ro");
    sandbox.run(&format!("{convert} --seed 1")).ends(2, &["another batch"]);
    sandbox.run(convert).ends(0, &["Resuming after", "12000 ok"]);
    assert!(sandbox.read("sizes.csv") == sandbox.run("convert long.txt --from dba -a").succeeds());
    assert!(!sandbox.path("sizes.csv.partial").exists());
}

#[test]
fn statistics_weigh_automata_or_files() {
    let sandbox = Sandbox::new();
    sandbox.write("ours.csv", "index;states;dimension;dfa_states;status\n1;2;1;;ok\n2;2;2;;ok\n3;2;6;;ok\n4;2;;;ambiguous\nTotal;8;9;;\n");
    sandbox.write("alma.txt", "SUBA size, minimized M2MA size, minimized DFA size\n2 11 20\n");
    let stats = |flags| {
        sandbox
            .run(&format!("stats ours.csv alma.txt {flags}"))
            .ends(0, &["left out 2 rows without sizes"])
            .out
    };
    let table = |row| {
        format!(
            "states,measure,count,mean,median,stddev,min,max\n2,dimension,4,{row},1,11\n2,dfa_states,1,20.000,20,0.000,20,20\n"
        )
    };
    assert_eq!(stats("--plot sizes.svg"), table("5.000,4,4.546"));
    assert_eq!(stats("--weight file"), table("7.000,8.5,5.244"));
    assert!(sandbox.read("sizes.svg").contains("M2MA dimension"));
    sandbox.write("typed.csv", "states;dimension\n2E+00;1,2E+01\n2.0;12.000000\n2;1.200e1\n");
    assert!(sandbox.run("stats typed.csv").succeeds().ends_with("\n2,dimension,3,12.000,12,0.000,12,12\n"));
    assert!(sandbox.run("stats typed.csv --plot -").succeeds().starts_with("<svg"));
    for cell in ["1.25E+01", "1E+99", "1E-1", "-1E+00"] {
        sandbox.write("bad.csv", format!("states,dimension\n2,{cell}\n"));
        sandbox.run("stats bad.csv").ends(2, &[cell]);
    }
    sandbox.write("bad.csv", "states,dimension\n2,1.000\n");
    sandbox.run("stats bad.csv").ends(2, &["bad.csv:2:", "`1.000`"]);
}
