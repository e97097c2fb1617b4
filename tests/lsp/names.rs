//! Definitions, references, renaming and the outline.

use serde_json::{Value, json};

use crate::client::{Editor, items};

/// In each text, the mentions of the name at the cursor stand between `«` and `»`, and `°` follows its definition.
const MENTIONS: &[(&str, &str)] = &[
    ("leona", "FORW «size». «Size»° = 1. REP «SI‸ZE» \"«size» = «size» + other.\" FORW «size» *"),
    ("turtle", "«n»° = 1\ndp f (n) { fd n }\ndp g () { «‸n» = «n» + 1 }\nfd «n»"),
    ("turtle", "n = 1\ndp f («n»°) {\n  fd «n‸» *\n  if («n») { «n» = 2 }\n}\nfd n"),
    ("turtle", "«f» ()\ndp «f»° () { f = 1 «f‸» () }\n«f» (f,"),
    ("p505", "let «a»° = 1. in let b = «a» in let a = «‸a» +. 1. in [Forward a]"),
    ("p505", "let «a»° = 1.\nlet b = [Forward «a»; Turn\nlet c = [Forward «a‸» Turn «a»]"),
    ("hogo", "make \"«n»° 1\nto f :n [forward :n] end\nf :«N‸»\nforward sum :«n»\nmake \"«n» 2"),
    ("hogo", "make \"i 1\nfor [«i»° :i 9 1] [forward :«i‸»]\nforward :i"),
    ("hogo", "to «box»° :box [«box» :box] end\nrepeat\n«BO‸X» 1"),
    ("tkom", "«x»° = 1;\nfun f() { x = «x» + 1; print(x); }\np.x = «x‸»;\n«x»++;"),
    ("tkom", "if (1) { «a»° = 1; print(«‸a»); }\nif (1) { a = 2; }"),
    ("tkom", "fun f(«a»°) {\n  if («a» >\n  while («a‸») { «a»--; }\n}\nfun g(a) { print(a); }"),
    ("tkom", "«n»° = 0;\nfun f() { while («n» < 3) { «n» = «n‸» + 1; } }"),
    ("tkom", "func «main»°() {}\nfunc other() { «ma‸in»(); t.main(); }"),
    ("logo", "make \"«n»° 1\nto f :n\nfd :n\nend\nto g\nrepeat 2 [fd 2*:«N‸»+\nend\nprint thing \"«n» print [n :n]"),
    ("logo", "to «my-box»° :a\n«MY-‸BOX» :a-1\nend\nforeach [1 2] \"«my-box»\nprint [my-box] repeat 2 [«my-box»"),
    ("logo", "to outer :«size»°\ninner fd :«size»\nend\nto inner\nfd :«si‸ze»\nend\nto other :size\nend"),
    ("logo", "make \"i 1\nfor [«i»° :i 9] [fd :«i‸»]\nfd :i"),
    ("logo", "to f [:«b»° 2]\nlocal [x]\nshow map [[b] :b] :«b‸»\nend"),
    ("logo", "to f\nlocal [w «x»°]\nmake \"«x‸» 1\nend\nmake \"x 2"),
    ("logo", "make \"«si‸ze»° 5\nname 6 \"«size»\nprint \"size print :«size»"),
    ("logo", "to «s‸q»° :n\nop :n * :n\nend\nprint cascade 2 \"«sq» 2 (foreach [1] [2] \"«sq») print \"sq"),
    ("logo", "to «ho‸use»°\nend\n«house» print se [the house is] \"big if 1 < 2 [«house»] [show [house]]"),
    ("logo", "to «r‸ed»°\nend\ncase \"red [[[red] «red»] [else print [red]]]"),
    ("logo", "make \"«x‸»° 1\nto f\nlocalmake \"x :«x» + 1\nprint :x\nend"),
    ("logo", "make \"«x‸»° 1\nto f :a\nif :a [local \"«x»]\nprint :«x»\nend"),
    ("logo", "to f :«x‸»° :code\nrun :code\nend\nto g\nprint :«x»\nend\nf 1 [g]"),
    ("logo", "to f :«ra‸te»° :rate%\nprint :rate% + :«rate»%2\nend"),
    ("logo", "to big? :n\nop :n > 9\nend\nto «ho‸use»°\nend\nif big? 5 [«house» print word \"ho \"use]"),
];

fn without(text: &str, marks: &str) -> String {
    text.replace(|character| marks.contains(character), "")
}

#[test]
fn a_name_leads_to_its_definition_and_its_uses_and_is_renamed_in_all() {
    let mut editor = Editor::start();
    for &(language, text) in MENTIONS {
        editor.open(language, &without(text, "«»°"));
        let found = editor.ask_with("references", json!({ "context": { "includeDeclaration": true } }));
        assert_eq!(editor.marked(items(&found).iter().map(|location| &location["range"])), without(text, "‸°"));

        let definition = editor.ask("definition");
        assert_eq!(definition["uri"], editor.uri);
        assert_eq!(without(&editor.marked([&definition["range"]]), "«").replace('»', "°"), without(text, "«»‸"));

        let uses = editor.ask_with("references", json!({ "context": { "includeDeclaration": false } }));
        assert!(items(&uses).len() + 1 == items(&found).len() && !items(&uses).contains(&definition));
        assert_eq!(items(&editor.ask("documentHighlight")).len(), items(&found).len());

        let parts: Vec<_> = text.split(['«', '»']).step_by(2).collect();
        assert_eq!(editor.renamed("fresh"), Ok(without(&parts.join("fresh"), "°")));
    }
}

#[test]
fn a_rename_that_would_break_or_change_the_program_is_refused() {
    let cases = [
        ("leona", "a‸ = 1. b = 2.", "B", "already in use"),
        ("leona", "a‸ = 1.", "left", "a word of Leona"),
        ("turtle", "g = 1 dp f (a‸) { fd a + g }", "g", "already in use"),
        ("turtle", "dp f (a‸, b) {}", "b", "already in use"),
        ("turtle", "dp f‸ () {} dp g () {}", "g", "already in use"),
        ("turtle", "a‸ = 1", "my_a", "only letters and digits"),
        ("turtle", "a‸ = 1", "2a", "cannot be a name"),
        ("turtle", "f‸d 1", "go", "only a name that the program defines"),
        ("p505", "let a‸ = 1. in let b = 2. in [Forward a]", "b", "already in use"),
        ("hogo", "to bo‸x [] end", "HOME", "a word of Hogo"),
        ("tkom", "fun f‸() {}", "print", "a word of TKOM"),
        ("tkom", "a‸ = 1;", "", "cannot be a name"),
        ("logo", "to f :a‸\ng\nend\nto g\nfd :b\nend\nmake \"b 1", "b", "already in use"),
        ("logo", "to bo‸x\nend", "fd", "a word of Logo"),
        ("tkom", "fun ma‸in() { print(1); }", "start", "means something to TKOM"),
        ("tkom", "fun st‸art() { print(1); }", "main", "means something to TKOM"),
        ("logo", "to bo‸x\nend\nmake \"job [box]\nrun :job", "crate", "`box` is in data on line 3"),
        ("logo", "to bo‸x\nend\nmake \"job [crate]\nrun :job", "crate", "`crate` is in data on line 3"),
        ("logo", "make \"a‸1 5\nprint thing word \"a 1", "b", "line 2 computes a name"),
        ("logo", "to bo‸x\nend\nrun readlist", "crate", "line 3 computes a name"),
        ("logo", "to f :x‸\nend\nshow text \"f", "y", "`text` on line 3"),
        ("logo", "make \"start‸up [fd 1]", "go", "the language itself uses"),
    ];
    let mut editor = Editor::start();
    for (language, text, name, why) in cases {
        editor.open(language, text);
        let outcome = editor.renamed(name);
        assert!(outcome.as_ref().is_err_and(|message| message.contains(why)), "{text}: {outcome:?}");
    }
}

#[test]
fn a_rename_leaves_the_sigils_alone() {
    let mut editor = Editor::with("hogo", "make \"a 1, forward :a‸");
    let prepared = editor.ask("prepareRename");
    assert_eq!(editor.at(&prepared), "a");
    assert_eq!(editor.renamed(":left").unwrap(), "make \"left 1, forward :left");
    assert_eq!(Editor::with("hogo", "for‸ward 1").ask("prepareRename"), Value::Null);
}

#[test]
fn the_outline_has_procedures_with_their_extents_and_variables() {
    let cases = [
        ("leona", "a = 1. REP 2 \"b = a. a = 2.\" FORW", "«a» = 1. REP 2 \"«b» = a. a = 2.\" FORW"),
        ("turtle", "a = 1 dp f (x) { fd } dp g () { fd 1", "«a» = 1 «dp f (x) { fd }» «dp g () { fd 1»"),
        ("p505", "let a = 1.\nlet b = [Home];;\nb @", "«let a = 1.»\n«let b = [Home]»;;\nb @"),
        ("hogo", "to f :x [\n left\n]\nend\nmake \"a 1", "«to f :x [\n left\n]\nend»\nmake «\"a» 1"),
        (
            "logo",
            "to f :x\nrepeat 2 [fd\nend\nto g\nfd 1\nto h end",
            "«to f :x\nrepeat 2 [fd\nend»\n«to g\nfd 1»\n«to h end»",
        ),
        ("tkom", "fun f() { x = ; }\ng(a) {}\nb = 1;", "«fun f() { x = ; }»\n«g(a) {}»\n«b» = 1;"),
    ];
    let mut editor = Editor::start();
    for (language, text, extents) in cases {
        editor.open(language, text);
        let outline = editor.ask("documentSymbol");
        assert_eq!(editor.marked(items(&outline).iter().map(|symbol| &symbol["range"])), extents);
        for symbol in items(&outline) {
            assert_eq!(symbol["name"], editor.at(&symbol["selectionRange"]));
        }
    }
    let function = &editor.ask("documentSymbol")[0];
    assert_eq!(function["kind"], 12);
    assert_eq!(function["children"][0]["name"], "x");
}
