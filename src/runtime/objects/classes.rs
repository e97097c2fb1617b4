//! The built-in objects: their attributes, constructors and methods, and how values are printed.
//!
//! Among objects y points down and angles go clockwise. A turtle object moves by lending its state, mirrored, to the
//! VM's one turtle.

use super::heap::Fields;
use super::state::ObjectRuntime;
use crate::bytecode::{Class, Pools, TextId};
use crate::diagnostic::{Diagnostic, ErrorKind, alternatives, counted, did_you_mean, quoted};
use crate::event::Style;
use crate::geometry::{Heading, Point, Pose, Rgb};
use crate::vm::{Pen, Trap, Value, runtime_error};

/// What an attribute may hold.
#[derive(Clone, Copy)]
enum Holds {
    Object(Class),
    Boolean,
    Number,
    /// Degrees, kept in 0..360.
    Angle,
    /// A number that is clamped to 0 and this.
    UpTo(f64),
}

/// A class's attributes, in the order of its fields and of its constructor's arguments.
fn attributes(class: Class) -> &'static [(&'static str, Holds)] {
    use Holds::*;
    match class {
        Class::Turtle => &[("pen", Object(Class::Pen)), ("position", Object(Class::Position)), ("angle", Angle)],
        Class::Pen => &[("enabled", Boolean), ("color", Object(Class::Color))],
        Class::Position => &[("x", Number), ("y", Number)],
        Class::Color => &[("a", UpTo(100.0)), ("r", UpTo(255.0)), ("g", UpTo(255.0)), ("b", UpTo(255.0))],
    }
}

const METHODS: [&str; 4] = ["forward", "left", "right", "rotate"];
const ANGLE: usize = 2;

fn reduced(degrees: f64) -> Value {
    // The remainder of a tiny negative angle rounds up to 360.
    Value::number(if (0.0..360.0).contains(&degrees) { degrees } else { degrees.rem_euclid(360.0) % 360.0 })
}

impl ObjectRuntime<'_> {
    pub fn construct(&mut self, class: Class, arguments: &[Value]) -> Result<Value, Trap> {
        self.make_room(0)?;
        let mut fields = [Value::NULL; 4];
        for (index, &(name, holds)) in attributes(class).iter().enumerate() {
            fields[index] = match arguments.get(index) {
                Some(&argument) => self.admit(name, holds, argument)?,
                None => self.default_for(name, holds),
            };
        }
        Ok(self.heap.new_object(class, fields))
    }

    fn default_for(&mut self, name: &str, holds: Holds) -> Value {
        match holds {
            Holds::Object(class) => {
                let mut fields = [Value::NULL; 4];
                for (&(name, holds), field) in attributes(class).iter().zip(&mut fields) {
                    *field = self.default_for(name, holds);
                }
                self.heap.new_object(class, fields)
            }
            Holds::Boolean => Value::TRUE,
            Holds::UpTo(opaque) if name == "a" => Value::number(opaque),
            Holds::Number | Holds::Angle | Holds::UpTo(_) => Value::number(0.0),
        }
    }

    /// The value that an attribute takes when it is given `value`.
    fn admit(&mut self, name: &str, holds: Holds, value: Value) -> Result<Value, Trap> {
        let wrong = |wanted: &str| self.wrong_type(&quoted(name), wanted, value);
        match holds {
            Holds::Object(class) if self.heap.object(value).is_some_and(|(found, _)| found == class) => Ok(value),
            Holds::Object(class) => Err(wrong(&format!("a {}", class.spelling()))),
            Holds::Boolean => value.as_boolean().map(Value::boolean).ok_or_else(|| wrong("a boolean")),
            _ if !value.float().is_finite() => self.finite(&quoted(name), value).map(Value::number),
            Holds::Number => Ok(value),
            Holds::Angle => Ok(reduced(value.float())),
            Holds::UpTo(most) => {
                let number = value.float();
                let clamped = value.float().clamp(0.0, most);
                if clamped != number && !self.has_warned {
                    self.has_warned = true;
                    let warning =
                        Diagnostic::warning(format!("`{name}` is 0 to {most}, so {number} becomes {clamped}"));
                    self.vm.warn(warning);
                }
                Ok(Value::number(clamped))
            }
        }
    }

    /// An object's class and fields, or the error for asking a value that is no object for a member.
    fn owner(&self, value: Value, sort: &str, name: &str) -> Result<(Class, Fields), Trap> {
        let error = || {
            runtime_error(
                ErrorKind::Type,
                format!("{} is not an object, so it has no {sort} {}", self.heap.type_of(value), quoted(name)),
            )
        };
        self.heap.object(value).ok_or_else(error)
    }

    fn attribute(&self, object: Value, name: TextId) -> Result<(Class, Fields, usize), Trap> {
        let name = self.vm.module.text(name);
        let (class, fields) = self.owner(object, "attribute", name)?;
        let names = || attributes(class).iter().map(|&(name, _)| name);
        let index = names()
            .position(|known| known == name)
            .ok_or_else(|| unknown(class, "attribute", name, &names().collect::<Vec<_>>()))?;
        Ok((class, fields, index))
    }

    pub fn get(&self, object: Value, name: TextId) -> Result<Value, Trap> {
        self.attribute(object, name).map(|(_, fields, index)| fields[index])
    }

    pub fn set(&mut self, object: Value, name: TextId, value: Value) -> Result<(), Trap> {
        let (class, _, index) = self.attribute(object, name)?;
        let (name, holds) = attributes(class)[index];
        let value = self.admit(name, holds, value)?;
        self.heap.set_field(object, index, value);
        Ok(())
    }

    pub fn invoke(&mut self, object: Value, name: TextId, count: u32, argument: Value) -> Result<(), Trap> {
        let name = self.vm.module.text(name);
        let (class, [pen, position, angle, _]) = self.owner(object, "method", name)?;
        let turn = match (class, name, count) {
            (Class::Turtle, "forward", 1) => 0.0,
            (Class::Turtle, "left", 0) => -90.0,
            (Class::Turtle, "right", 0) => 90.0,
            (Class::Turtle, "rotate", 1) => within_a_turn(self.finite("an angle", argument)?),
            (Class::Turtle, ..) if METHODS.contains(&name) => return Err(wrong_count(name, count)),
            _ => return Err(unknown(class, "method", name, if class == Class::Turtle { &METHODS } else { &[] })),
        };
        let angle = reduced(angle.float() + turn);
        let [x, y, ..] = self.fields(position);
        self.heap.set_field(object, ANGLE, angle);
        self.vm.turtle.pose =
            Pose { position: Point::new(x.float(), -y.float()), heading: Heading::from_degrees(-angle.float()) };
        if name == "forward" {
            self.vm.turtle.pen = self.pen(pen);
            self.vm.forward(self.finite("a distance", argument)?)?;
            self.heap.set_field(position, 0, Value::number(self.vm.turtle.pose.position.x));
            self.heap.set_field(position, 1, Value::number(-self.vm.turtle.pose.position.y));
        }
        Ok(())
    }

    /// The fields of what an attribute's type says is an object.
    fn fields(&self, object: Value) -> Fields {
        self.heap.object(object).expect("attributes are type-checked").1
    }

    fn pen(&self, pen: Value) -> Pen {
        let [enabled, color, ..] = self.fields(pen);
        let [a, r, g, b] = self.fields(color).map(Value::float);
        let [r, g, b] = [r, g, b].map(|channel| (channel + 0.5) as u8);
        Pen { down: enabled == Value::TRUE, style: Style::new(Rgb { r, g, b }, a / 100.0, None) }
    }

    /// The text of any value but a string. An object shows its attributes, and of those that are objects only the class.
    pub fn describe(&self, value: Value) -> String {
        let Some((class, fields)) = self.heap.object(value) else { return self.brief(value) };
        let lines =
            attributes(class).iter().zip(fields).map(|((name, _), field)| format!("  {name}: {}\n", self.brief(field)));
        format!("{} {{\n{}}}\n", class.spelling(), lines.collect::<String>())
    }

    fn brief(&self, value: Value) -> String {
        match (value.as_number(), value.as_boolean(), self.heap.object(value)) {
            (Some(number), ..) if number.is_nan() => "nan".to_owned(),
            // Adding zero turns -0 into 0.
            (Some(number), ..) => (number + 0.0).to_string(),
            (_, Some(truth), _) => truth.to_string(),
            (.., Some((class, _))) => class.spelling().to_owned(),
            _ => "null".to_owned(),
        }
    }
}

/// A huge turn is reduced first, or adding it would swallow the angle.
fn within_a_turn(degrees: f64) -> f64 {
    if degrees.abs() < 360.0 { degrees } else { degrees % 360.0 }
}

fn unknown(class: Class, sort: &str, name: &str, known: &[&str]) -> Trap {
    let list = || format!("use {}", alternatives(&known.iter().copied().map(quoted).collect::<Vec<_>>()));
    let is_method = class == Class::Turtle && METHODS.contains(&name);
    let call = is_method.then(|| format!("`{name}` is a method, so brackets follow it"));
    let help = call.or_else(|| did_you_mean(name, known.iter().copied())).or_else(|| (!known.is_empty()).then(list));
    Diagnostic::error(ErrorKind::Name, format!("a {} has no {sort} {}", class.spelling(), quoted(name)))
        .maybe_help(help)
        .into()
}

fn wrong_count(method: &str, count: u32) -> Trap {
    let is_quarter_turn = matches!(method, "left" | "right");
    let message = format!("`{method}` takes {}, but is given {count}", counted((!is_quarter_turn).into(), "argument"));
    let help =
        is_quarter_turn.then(|| format!("`{method}()` turns by 90 degrees; `rotate(degrees)` turns by any angle"));
    Diagnostic::error(ErrorKind::Type, message).maybe_help(help).into()
}
