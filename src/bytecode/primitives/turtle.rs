//! The turtle, its pen, and what it draws.

use super::effect::Effect::{DrawsCurve, ReadsPose, SetsPose, SetsVisibility};
use super::effect::PosePart::{Heading, Position, X, Y};
use super::row::Input::*;
use super::row::primitives;

primitives! { MOVES "Moving the turtle"
    Command "forward fd" [Required("distance")]
        "Move ahead." "forward 100";
    Command "back bk backward" [Required("distance")]
        "Move backwards, without turning." "back 100";
    Command "left lt" [Required("degrees")]
        "Turn anticlockwise." "forward 50 left 90 forward 50";
    Command "right rt" [Required("degrees")]
        "Turn clockwise." "forward 50 right 90 forward 50";
    Command "setheading seth" [Required("degrees")] => SetsPose(Heading),
        "Face a direction, clockwise from north." "setheading 90 fd 10 show pos ; [10 0]";
    Command "setxy" [Required("x"), Required("y")] => SetsPose(Position),
        "Move straight to a point." "setxy 30 40";
    Command "setpos" [Required("[x y]")] => SetsPose(Position),
        "Move straight to a point that is given as a list." "setpos [30 40]";
    Command "setx" [Required("x")] => SetsPose(X),
        "Move sideways to an x." "setx 30";
    Command "sety" [Required("y")] => SetsPose(Y),
        "Move up or down to a y." "sety 40";
    Command "home" []
        "Move straight to the origin, and face north." "fd 50 rt 90 fd 50 home";
    Command "clean" []
        "Erase the picture." "fd 50 clean show pos ; [0 50]";
    Command "clearscreen cs" []
        "Erase the picture, and go home without drawing." "fd 50 clearscreen show pos ; [0 0]";
    Query "pos" [] => ReadsPose(Position),
        "Where the turtle is, as a list of x and y." "fd 10 show pos ; [0 10]";
    Query "xcor" [] => ReadsPose(X),
        "The turtle's x." "rt 30 fd 10 print xcor ; 5";
    Query "ycor" [] => ReadsPose(Y),
        "The turtle's y." "fd 10 print ycor ; 10";
    Query "heading" [] => ReadsPose(Heading),
        "The way that the turtle faces, from 0 to below 360." "rt 400 print heading ; 40";
    Query "towards" [Required("[x y]")]
        "The heading that would face a point." "print towards [10 10] ; 45";
    Query "distance" [Required("[x y]")]
        "How far away a point is." "print distance [3 4] ; 5";
    Command "showturtle st" [] => SetsVisibility,
        "Make `shownp` true. No picture shows the turtle." "showturtle print shownp ; true";
    Command "hideturtle ht" [] => SetsVisibility,
        "Make `shownp` false." "hideturtle print shownp ; false";
    Query "shownp shown?" []
        "Whether the turtle counts as shown." "print shownp ; true";
    Command "window" []
        "Let the turtle go anywhere, as it does at first." "window fd 700 print ycor ; 700";
    Command "wrap" []
        "Keep the turtle within 500 of the axes: past one edge, it goes on from the opposite one." "wrap fd 700 print ycor ; -300";
    Command "fence" []
        "Keep the turtle within 500 of the axes: a move ends at the edge." "fence fd 700 print ycor ; 500";
    Query "turtlemode" []
        "The word `window`, `wrap` or `fence`." "print turtlemode ; window";
}

primitives! { PEN "The pen and colours"
    Command "penup pu" []
        "Lift the pen, so that moves draw nothing." "penup fd 50 pendown fd 50";
    Command "pendown pd" []
        "Lower the pen." "penup fd 50 pendown fd 50";
    Query "pendownp pendown?" []
        "Whether the pen is down." "print pendownp ; true";
    Command "penpaint ppt pennormal" []
        "Lower the pen, and paint in its colour." "penerase penpaint print penmode ; paint";
    Command "penerase pe" []
        "Lower the pen, and paint in the background's colour." "fd 100 penerase bk 50";
    Command "penreverse px" []
        "Lower the pen, and paint as usual, with a warning." "penreverse print penmode ; reverse";
    Query "penmode" []
        "The word `paint`, `erase` or `reverse`." "print penmode ; paint";
    Command "setpensize setwidth setpw setpenwidth" [Required("size")]
        "Set the pen's width: a number, or a list whose first counts. Below 1 is the thinnest line." "setpensize 5 fd 100";
    Query "pensize" []
        "The pen's width, twice in a list." "setpensize 3 show pensize ; [3 3]";
    Command "setpencolor setpc setcolor setpencolour setcolour" [Required("colour")]
        "Set the pen's colour: a number, a name, `\"#RRGGBB` or `[red green blue]` from 0 to 255." r#"setpencolor "teal fd 100"#;
    Query "pencolor pc pencolour" []
        "The pen's colour, as it was set." "setpc 4 print pencolor ; 4";
    Command "setbackground setbg setscreencolor setsc setscreencolour" [Required("colour")]
        "Erase the picture to a colour." r#"setbackground "navy setpc 6 fd 100"#;
    Query "background bg screencolor screencolour" []
        "The background's colour, as it was set." "print background ; 7";
    Command "setfloodcolor setfc setfloodcolour" [Required("colour")]
        "Set the colour that `fill` uses in place of the pen's." r#"circle 50 setfloodcolor "gold fill"#;
    Query "floodcolor floodcolour" []
        "The colour that `fill` uses, as it was set." "setfc 2 print floodcolor ; 2";
    Command "setpalette" [Required("number"), Required("[red green blue]")]
        "Give a number a colour, with parts from 0 to 100." "setpalette 16 [100 50 0] setpc 16 fd 100";
    Query "palette" [Required("number")]
        "The colour that a number has, with parts from 0 to 100." "show palette 4 ; [100 0 0]";
    Query "pen" []
        "Whether the pen is down, and its mode, size, colour and pattern. The pattern is always the same." "show pen ; [pendown paint [1 1] 0 [-1]]";
    Command "setpen" [Required("list")]
        "Give the pen a state that `pen` has output." r#"make "old pen penup setpen :old print pendownp ; true"#;
}

primitives! { CURVES "Curves, areas and text"
    Command "arc" [Required("degrees"), Required("radius")] => DrawsCurve,
        "Draw an arc around the turtle, clockwise from straight ahead. The turtle stays." "arc 90 100";
    Command "circle" [Required("radius")] => DrawsCurve,
        "Draw a circle around the turtle." "circle 100";
    Command "ellipse" [Required("across"), Required("along")] => DrawsCurve,
        "Draw an ellipse around the turtle, given its half-axes across and along the heading." "ellipse 50 100";
    Command "arc2" [Required("degrees"), Required("radius")] => DrawsCurve,
        "Walk an arc whose centre is to the turtle's right." "arc2 180 50 show pos ; [100 0]";
    Command "circle2" [Required("radius")] => DrawsCurve,
        "Walk a circle whose centre is to the turtle's right." "circle2 50";
    Command "filled" [Required("colour"), Required("[code]")]
        "Run the code, fill the shape that it traces, and outline that if the pen is down." r#"filled "gold [repeat 5 [fd 100 rt 144]]"#;
    Command "fill" [Optional("to.pen")]
        "Flood the area of one colour under the turtle. `(fill \"true)` spreads until it meets the pen's colour." "circle 50 fill";
    Command "label" [Required("thing"), More]
        "Write text from the turtle along its heading, in the pen's colour." "rt 90 label [Hello, world]";
    Command "setlabelheight" [Required("height")]
        "Set the height of text, which starts at 14." r#"setlabelheight 40 label "Big"#;
    Command "setpixel" [Required("colour")]
        "Draw an upright square of side 1 under the turtle." r#"setpixel "red"#;
}
