//! A plain evaluator of the shared tree: recursive, with names looked up as it goes and the turtle in floats. It shares
//! nothing with the code generator or the VM.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::harness::Events;
use crate::bytecode::{Binary, Class, Op, Unary};
use crate::compile::{Block, Expr, ExprId, LoopCount, Rules, Scoping, Stmt, Symbol, Tree};
use crate::diagnostic::ErrorKind;
use crate::event::{Segment, Style};
use crate::geometry::{Point, Rgb};

type Object = Rc<RefCell<Vec<(&'static str, Value)>>>;

#[derive(Clone)]
enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Object(Class, Object),
}

enum Leave {
    Break,
    Continue,
    Return(Value),
    Fail(ErrorKind),
}

use Leave::Fail;
use Value::{Bool, Null, Number, Text};

type Scope = HashMap<Symbol, Option<Value>>;

struct Evaluator<'a> {
    tree: &'a Tree,
    rules: &'a Rules,
    /// For the top level and each call, its open blocks.
    calls: Vec<Vec<Scope>>,
    at: Point,
    degrees: f64,
    down: bool,
    style: Style,
    events: Events,
    printed: String,
}

/// What a program draws and prints, and how it fails.
pub fn evaluate(tree: &Tree, rules: &Rules) -> (Events, String, Option<ErrorKind>) {
    let mut it = Evaluator {
        tree,
        rules,
        calls: vec![vec![Scope::new()]],
        at: Point::ORIGIN,
        degrees: 0.0,
        down: false,
        style: Style::default(),
        events: Events::default(),
        printed: String::new(),
    };
    it.reset();
    let error = if let Err(Fail(kind)) = it.statements(tree.top) { Some(kind) } else { None };
    (it.events, it.printed, error)
}

impl Value {
    fn truth(&self) -> bool {
        !matches!(self, Null | Bool(false) | Number(0.0)) && !matches!(self, Text(text) if text.is_empty())
    }

    fn finite(&self) -> Result<f64, Leave> {
        let &Number(number) = self else { return Err(Fail(ErrorKind::Type)) };
        if number.is_finite() { Ok(number) } else { Err(Fail(ErrorKind::Value)) }
    }

    fn get(&self, name: &str) -> Value {
        let Value::Object(_, fields) = self else { panic!("the generator asks only objects") };
        fields.borrow().iter().find(|field| field.0 == name).unwrap().1.clone()
    }

    fn set(&self, name: &str, value: Value) -> Result<(), Leave> {
        let Value::Object(_, fields) = self else { panic!("the generator asks only objects") };
        let value = match name {
            "a" => Number(value.finite()?.clamp(0.0, 100.0)),
            "r" | "g" | "b" => Number(value.finite()?.clamp(0.0, 255.0)),
            "x" | "y" => Number(value.finite()?),
            "angle" => Number(value.finite()?.rem_euclid(360.0) % 360.0),
            _ => value,
        };
        fields.borrow_mut().iter_mut().find(|field| field.0 == name).unwrap().1 = value;
        Ok(())
    }

    fn make(class: Class, arguments: &[Value]) -> Result<Value, Leave> {
        let zero = |name| (name, Number(0.0));
        let fresh = |class| Value::make(class, &[]);
        let fields = match class {
            Class::Turtle => vec![("pen", fresh(Class::Pen)?), ("position", fresh(Class::Position)?), zero("angle")],
            Class::Pen => vec![("enabled", Bool(true)), ("color", fresh(Class::Color)?)],
            Class::Position => vec![zero("x"), zero("y")],
            Class::Color => vec![("a", Number(100.0)), zero("r"), zero("g"), zero("b")],
        };
        let object = Value::Object(class, Rc::new(RefCell::new(fields.clone())));
        fields.iter().zip(arguments).try_for_each(|(field, value)| object.set(field.0, value.clone()))?;
        Ok(object)
    }

    fn text(&self) -> String {
        match self {
            Null => "null".into(),
            Bool(truth) => truth.to_string(),
            Number(number) => (number + 0.0).to_string().to_lowercase(),
            Text(text) => text.clone(),
            Value::Object(class, fields) => {
                let lines: String =
                    fields.borrow().iter().map(|(name, value)| format!("  {name}: {}\n", value.text())).collect();
                format!("{} {{\n{lines}}}\n", class.spelling())
            }
        }
    }
}

fn operate(operator: Binary, left: Value, right: Value) -> Result<Value, Leave> {
    use Binary::*;
    Ok(match (operator, left, right) {
        (Divide | FloorDivide | Remainder, Number(_), Number(0.0)) => return Err(Fail(ErrorKind::ZeroDivision)),
        (NotEqual, left, right) => Bool(!operate(Equal, left, right)?.truth()),
        (_, Number(a), Number(b)) => match operator {
            Add => Number(a + b),
            Subtract => Number(a - b),
            Multiply => Number(a * b),
            Divide => Number(a / b),
            FloorDivide => Number((a / b).floor()),
            Remainder => Number(a % b),
            Power => Number(libm::pow(a, b)),
            Less => Bool(a < b),
            LessOrEqual => Bool(a <= b),
            Greater => Bool(a > b),
            GreaterOrEqual => Bool(a >= b),
            Equal | NotEqual => Bool(a == b),
        },
        (Add, Text(a), Text(b)) => Text(a + &b),
        (Equal, Text(a), Text(b)) => Bool(a == b),
        (Equal, Bool(a), Bool(b)) => Bool(a == b),
        (Equal, Null, other) | (Equal, other, Null) => Bool(matches!(other, Null)),
        _ => return Err(Fail(ErrorKind::Type)),
    })
}

impl Evaluator<'_> {
    fn blocks(&mut self) -> &mut Vec<Scope> {
        self.calls.last_mut().unwrap()
    }

    fn scoped(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> Result<(), Leave>) -> Result<(), Leave> {
        self.blocks().push(scope);
        let result = work(self);
        self.blocks().pop();
        result
    }

    /// The variables that a loop's body makes exist, without values, from the start of the loop.
    fn loop_scope(&mut self, body: Block) -> Scope {
        let made = self
            .tree
            .statements(body)
            .filter_map(|stmt| if let Stmt::Assign(name, _) = stmt { Some(name) } else { None });
        let is_global = self.rules.scoping == Scoping::Global;
        let blocks = self.calls.last().unwrap();
        made.filter(|name| !is_global && blocks.iter().all(|scope| !scope.contains_key(name)))
            .map(|name| (name, None))
            .collect()
    }

    fn assign(&mut self, name: Symbol, value: Value) {
        let is_global = self.rules.scoping == Scoping::Global;
        let scope = match self.blocks().iter().rposition(|scope| scope.contains_key(&name)) {
            Some(index) => &mut self.blocks()[index],
            None if is_global => &mut self.calls[0][0],
            None => self.blocks().last_mut().unwrap(),
        };
        scope.insert(name, Some(value));
    }

    fn read(&mut self, name: Symbol) -> Result<Value, Leave> {
        let global = self.calls[0][0].get(&name).cloned().flatten().filter(|_| self.rules.scoping != Scoping::Isolated);
        self.blocks()
            .iter()
            .rev()
            .find_map(|scope| scope.get(&name).cloned())
            .flatten()
            .or(global)
            .ok_or(Fail(ErrorKind::Name))
    }

    fn statements(&mut self, block: Block) -> Result<(), Leave> {
        self.tree.statements(block).try_for_each(|stmt| self.statement(stmt))
    }

    fn statement(&mut self, stmt: Stmt) -> Result<(), Leave> {
        let tree = self.tree;
        match stmt {
            Stmt::Command(op, arguments) => self.numbers(&tree[arguments]).map(|numbers| self.command(op, &numbers)),
            Stmt::Evaluate(id) => self.value(id).map(drop),
            Stmt::Assign(name, id) => self.value(id).map(|value| self.assign(name, value)),
            Stmt::Set { object, attribute, value } => self.value(object)?.set(&tree[attribute], self.value(value)?),
            Stmt::Increment { object, attribute, operator } => {
                let object = self.value(object)?;
                object.set(&tree[attribute], operate(operator, object.get(&tree[attribute]), Number(1.0))?)
            }
            Stmt::If { condition, wanted, then, otherwise } => {
                let block = if self.value(condition)?.truth() == wanted { then } else { otherwise };
                self.scoped(Scope::new(), |it| it.statements(block))
            }
            Stmt::Repeat(count, body) => {
                let passes = match count {
                    LoopCount::Exactly(passes) => passes,
                    LoopCount::Lenient(id) | LoopCount::Strict(id) => self.value(id)?.finite()? as u64,
                };
                let scope = self.loop_scope(body);
                self.scoped(scope, |it| (0..passes).try_for_each(|_| it.statements(body)))
            }
            Stmt::Range { counter, bounds, body } => {
                let [start, end, step] = self.numbers(&bounds)?[..] else { unreachable!() };
                let mut scope = self.loop_scope(body);
                scope.extend(counter.map(|name| (name, Some(Number(start)))));
                self.scoped(scope, |it| {
                    (0..(((end - start) / step + 1e-9).floor() + 1.0) as u64).try_for_each(|_| {
                        it.statements(body)?;
                        counter.map_or(Ok(()), |name| {
                            operate(Binary::Add, it.read(name)?, Number(step)).map(|next| it.assign(name, next))
                        })
                    })
                })
            }
            Stmt::While { condition, body, step } => {
                let mut carried = self.loop_scope(body);
                while self.value(condition)?.truth() {
                    self.blocks().push(carried);
                    let pass = self.statements(body);
                    carried = self.blocks().pop().unwrap();
                    match pass {
                        Err(Leave::Break) => break,
                        Ok(()) | Err(Leave::Continue) => self.scoped(Scope::new(), |it| it.statements(step))?,
                        leave => return leave,
                    }
                }
                Ok(())
            }
            Stmt::Break => Err(Leave::Break),
            Stmt::Continue => Err(Leave::Continue),
            Stmt::Return(id) => Err(Leave::Return(id.map_or(Ok(Null), |id| self.value(id))?)),
        }
    }

    fn values(&mut self, ids: &[ExprId]) -> Result<Vec<Value>, Leave> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    fn numbers(&mut self, ids: &[ExprId]) -> Result<Vec<f64>, Leave> {
        self.values(ids)?.iter().map(Value::finite).collect()
    }

    fn value(&mut self, id: ExprId) -> Result<Value, Leave> {
        let tree = self.tree;
        Ok(match tree[id] {
            Expr::Number(number) => Number(number),
            Expr::Text(text) => Text(tree[text].to_owned()),
            Expr::Bool(truth) => Bool(truth),
            Expr::Null => Null,
            Expr::Instruction(..) | Expr::After(..) => {
                unreachable!("only Logo makes these, and it has checks of its own")
            }
            Expr::Variable(name) => self.read(name)?,
            Expr::Unary(operator, operand) => match (operator, self.value(operand)?) {
                (Unary::Negate, Number(number)) => Number(-number),
                (Unary::Not, Bool(truth)) => Bool(!truth),
                (Unary::Indicator, Bool(truth)) => Number(truth.into()),
                _ => return Err(Fail(ErrorKind::Type)),
            },
            Expr::Binary(operator, left, right) => operate(operator, self.value(left)?, self.value(right)?)?,
            Expr::Logic { decisive: true, left, right } => {
                Bool(self.value(left)?.truth() || self.value(right)?.truth())
            }
            Expr::Logic { decisive: false, left, right } => {
                Bool(self.value(left)?.truth() && self.value(right)?.truth())
            }
            Expr::Call(name, arguments) => {
                self.values(&tree[arguments]).and_then(|arguments| self.call(name, arguments))?
            }
            Expr::Get(object, name) => self.value(object)?.get(&tree[name]),
            Expr::Invoke(object, name, arguments) => {
                let turtle = self.value(object)?;
                let numbers = self.numbers(&tree[arguments])?;
                self.invoke(&turtle, &tree[name], &numbers).map(|()| Null)?
            }
        })
    }

    fn call(&mut self, name: Symbol, arguments: Vec<Value>) -> Result<Value, Leave> {
        if let Some(definition) = self.tree.definitions.iter().find(|it| it.name.symbol == name) {
            self.calls.push(vec![
                definition.parameters.iter().map(|it| it.symbol).zip(arguments.into_iter().map(Some)).collect(),
            ]);
            let result = self.statements(definition.body);
            self.calls.pop();
            return if let Err(Leave::Return(value)) = result { Ok(value) } else { result.map(|()| Null) };
        }
        match (self.rules.builtins.iter().find(|it| *it.name == self.tree[name]).unwrap().op)(0) {
            Op::New(class, _) => Value::make(class, &arguments),
            Op::ToText => Ok(Text(arguments[0].text())),
            Op::ParseNumber => Ok(Number(arguments[0].text().parse().unwrap())),
            _ => {
                self.printed += &(arguments[0].text() + "\n");
                Ok(Null)
            }
        }
    }

    fn invoke(&mut self, turtle: &Value, method: &str, numbers: &[f64]) -> Result<(), Leave> {
        let angle = turtle.get("angle").finite()?;
        let position = turtle.get("position");
        let color = turtle.get("pen").get("color");
        if method != "forward" {
            return turtle.set("angle", Number(angle + numbers.first().map_or(-90.0, |degrees| degrees % 360.0)));
        }
        let [a, r, g, b] = ["a", "r", "g", "b"].map(|name| color.get(name).finite().unwrap_or_default());
        self.style = Style::new(Rgb::new(r.round() as u8, g.round() as u8, b.round() as u8), a / 100.0, None);
        self.at = Point::new(position.get("x").finite()?, -position.get("y").finite()?);
        self.degrees = -angle;
        self.down = turtle.get("pen").get("enabled").truth();
        self.command(Op::Forward, numbers);
        position.set("x", Number(self.at.x)).and(position.set("y", Number(-self.at.y)))
    }

    fn reset(&mut self) {
        let start = self.rules.start;
        self.at = Point::ORIGIN;
        self.degrees = start.heading.into();
        self.down = start.pen_down;
        self.style = Style::new(start.color, 1.0, start.width);
    }

    fn go(&mut self, to: Point) {
        if self.down {
            self.events.segments.push(Segment { from: self.at, to, style: self.style, ..Segment::default() });
        }
        self.at = to;
    }

    fn command(&mut self, op: Op, numbers: &[f64]) {
        let channel = |index: usize| (numbers[index].clamp(0.0, 1.0) * 255.0 + 0.5).floor() as u8;
        let mixed = || Rgb::new(channel(0), channel(1), channel(2));
        match op {
            Op::Forward => {
                let (sin, cos) = self.degrees.to_radians().sin_cos();
                self.go(self.at + Point::new(cos, sin) * numbers[0]);
            }
            Op::Left => self.degrees = (self.degrees + numbers[0] % 360.0) % 360.0,
            Op::Back => self.command(Op::Forward, &[-numbers[0]]),
            Op::Right => self.command(Op::Left, &[-numbers[0]]),
            Op::LeftRadians => self.command(Op::Left, &[numbers[0].to_degrees()]),
            Op::ForwardBy(n) => self.command(Op::Forward, &[n as f64]),
            Op::BackBy(n) => self.command(Op::Back, &[n as f64]),
            Op::LeftBy(n) => self.command(Op::Left, &[n as f64]),
            Op::RightBy(n) => self.command(Op::Right, &[n as f64]),
            Op::Home => (self.at, self.degrees) = (Point::ORIGIN, self.rules.start.heading.into()),
            Op::WalkHome => {
                self.go(Point::ORIGIN);
                self.command(Op::Home, &[]);
            }
            Op::Reset => self.reset(),
            Op::PenUp | Op::PenDown => self.down = op == Op::PenDown,
            Op::Width => self.style.width = Some(numbers[0]),
            Op::Color(color) => self.style.color = color,
            Op::MixColor => self.style.color = mixed(),
            Op::PickColor => self.style.color = self.rules.palette[numbers[0].floor().rem_euclid(13.0) as usize],
            Op::Clear => self.events.clears.push((self.events.segments.len(), self.rules.start.background)),
            Op::ClearTo => self.events.clears.push((self.events.segments.len(), mixed())),
            _ => panic!("no grammar makes a command of {op:?}"),
        }
    }
}
