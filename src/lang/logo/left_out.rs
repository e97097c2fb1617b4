//! The names of other Logos that this one leaves out. Every name of UCBLogo's manual is a primitive, or is here.

/// Each feature, and its names. A name that ends in `…` stands for all that start so.
const LEFT_OUT: &[(&str, &str)] = &[
    ("files", "load save savel open… close closeall allopen setread setwrite reader writer readpos writepos"),
    ("files", "setreadpos setwritepos dribble nodribble erasefile erf filep file? savepict loadpict epspict gifsave"),
    ("files", "prefix setprefix cslsload setcslsloc sethelploc setlibloc settemploc"),
    ("the shell", "shell"),
    ("an editor and listings", "edit ed edall edns edps edn edpl edpls editfile seteditor help"),
    ("an editor and listings", "po pon pons poall popl popls pops pot pots printout fulltext"),
    ("lists of the workspace", "contents procedures primitives names plists namelist pllist erps erpl arity"),
    ("burying and tracing", "buried buriedp buried? traced tracedp traced? stepped steppedp stepped?"),
    ("macros as data", ".defmacro macrop macro? macroexpand"),
    ("`transfer` and its slots", "transfer ?in ?out"),
    ("pausing", "pause continue co"),
    ("`goto` and `tag`", "goto tag"),
    ("key events and the mouse", "keyboard… mouse… clickpos button buttonp button? linep line?"),
    ("windows and dialogs", "window… dialog… button… listbox… combobox… scrollbar… static… checkbox… radiobutton…"),
    ("windows and dialogs", "groupbox… questionbox selectbox"),
    ("the text screen", "screenmode setmargins settextcolor settc font setfont settextfont textsize"),
    ("the text screen", "increasefont decreasefont"),
    ("pen patterns, scaling and the size of text", "penpattern scrunch labelsize"),
    ("ellipses that the turtle walks, and their arcs", "ellipse2 ellipsearc ellipsea2"),
    ("bitmaps", "bit… setbit… pixel"),
    ("3D", "perspective polystart polyend polyview uppitch downpitch leftroll rightroll setxyz setz setroll setpitch"),
    ("several turtles", "setturtle turtles clearturtles tell ask"),
    ("objects", "kindof something oneof exist have havemake talkto self parents usual usual.… whosename whoseproc"),
    ("objects", "mynames mynamep myname? myprocs myprocp myproc?"),
    ("changing or comparing the cells of lists", ".setfirst .setbf .setitem .eq"),
    ("asking whether a letter was escaped", "vbarredp vbarred? backslashedp backslashed?"),
    ("control of memory", "nodes .setsegmentsize"),
];

/// The variables by which UCBLogo changes its own behaviour. Here they are plain variables.
pub(super) const IGNORED_SETTINGS: &str = "allowgetset buttonact erract fullprintp keyact loadnoisily \
    printdepthlimit printwidthlimit redefp unburyonedit usealternatenames";

/// The feature that a name in lower case belongs to, if that is left out.
pub(super) fn left_out_feature(name: &str) -> Option<&'static str> {
    let stands_for_name =
        |listed: &str| listed.strip_suffix('…').map_or(listed == name, |start| name.starts_with(start));
    let mut features = LEFT_OUT.iter().chain([&("UCBLogo's settings", IGNORED_SETTINGS)]);
    features.find(|(_, names)| names.split(' ').any(stands_for_name)).map(|&(feature, _)| feature)
}
