//! Turns the instructions that a traced block leaves to the slow path into items.

use super::builder::GraphBuilder;
use super::marks::{MarkId, Marks};
use super::parts::may_hold_mark;
use crate::bytecode::primitives::{Effect, PosePart};
use crate::bytecode::{Op, Touches};
use crate::fold::graph::Item;
use crate::fold::obstacle::Reason;
use crate::fold::purity::effect_of;
use crate::geometry::{Point, Pose, WidePoint};
use crate::runtime::{Runtime, TurtleSettings};
use crate::vm::{Instr, PrimitiveCall, Register, SlowPath, Value};

/// Looking at this many items costs as much as tracing one step.
const ITEMS_PER_STEP: usize = 8;

#[derive(Default)]
pub(super) struct Recorder {
    pub builder: GraphBuilder,
    pub marks: Marks,
    /// How often the turtle has been shown or hidden.
    pub visibility_changes: u64,
    /// Whether the run reports every place that the turtle visits.
    pub wants_places: bool,
    /// One coordinate that has been set with the pen up. The other must follow before the turtle does anything else.
    half_move: Option<(PosePart, MarkId)>,
}

/// What an instruction took, in steps: those of the run, and the tracer's own.
#[derive(Default)]
pub(super) struct Cost {
    pub steps: u64,
    pub extra: u64,
}

impl Recorder {
    pub fn clear(&mut self, wants_places: bool) {
        self.builder.clear();
        *self = Self { builder: std::mem::take(&mut self.builder), wants_places, ..Self::default() };
    }

    /// Fails if the turtle has been given one coordinate of a mark, and not the other.
    pub fn check_pose_is_known(&self) -> Result<(), Reason> {
        self.half_move.map_or(Ok(()), |_| Err(Reason::SetsFixedPose))
    }

    /// Finishes an instruction, or has the runtime do that, and notes what it does to the turtle. The innermost open
    /// block starts at the item `block_start`.
    pub fn record(
        &mut self,
        runtime: &mut dyn Runtime<'_>,
        request: SlowPath,
        block_start: usize,
    ) -> Result<Cost, Reason> {
        let vm = runtime.vm();
        let op = vm.op();
        let effect = effect_of(vm.module, op);
        match (effect, request) {
            _ if matches!(vm.instr(), Instr::Condition(_)) => return Err(Reason::Impure),
            (Some(Effect::SetsPose(part)), SlowPath::Primitive(call)) => {
                return self.set_pose(runtime, part, call, block_start);
            }
            (Some(Effect::Waits), _) if vm.events.host.is_watched() => return Err(Reason::Impure),
            (Some(Effect::Rearranges), _) => {}
            _ => match op {
                Op::Bind(_) | Op::Shadow(_) => {}
                Op::StoreGlobal(global) if runtime.is_bound_by_running_call(global) => {}
                Op::StoreGlobal(_) => return Err(Reason::AssignsOuterVariable),
                _ => self.check_no_mark_is_seen(runtime, request)?,
            },
        }
        match (effect, request) {
            (Some(Effect::ReadsPose(part)), SlowPath::Primitive(call)) => self.read_pose(runtime, part, call.to)?,
            (Some(Effect::DrawsCurve), _) => return self.curve(runtime, request),
            (Some(effect), _) => {
                self.visibility_changes += u64::from(effect == Effect::SetsVisibility);
                finish(runtime, request)?;
            }
            (None, _) => self.command(runtime, request)?,
        }
        Ok(Cost::default())
    }

    fn check_no_mark_is_seen(&self, runtime: &dyn Runtime<'_>, request: SlowPath) -> Result<(), Reason> {
        let vm = runtime.vm();
        let in_registers = |first: Register| &vm.stack[vm.base + first as usize..][..vm.op().stack_effect().0 as usize];
        let operands = match &request {
            _ if self.marks.count() == 0 => &[],
            SlowPath::Primitive(call) => in_registers(call.first),
            SlowPath::InRegisters { first, .. } => in_registers(*first),
            SlowPath::Values { operands, .. } | SlowPath::Branch { operands, .. } => &operands[..],
            SlowPath::Move { .. } | SlowPath::UnsetVariable(_) | SlowPath::ReturnHook => &[],
        };
        if operands.iter().any(|&operand| may_hold_mark(runtime, operand)) { Err(Reason::LooksAtPose) } else { Ok(()) }
    }

    /// Sees what an opcode does to a turtle at the origin.
    fn command(&mut self, runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<(), Reason> {
        let site = stand_at_origin(runtime);
        let op = runtime.vm().op();
        if op != Op::PickColor {
            finish(runtime, request)?;
        } else if !pick_color(runtime, request)? {
            return Ok(());
        }
        let turtle = &runtime.vm().turtle;
        let item = match op.touches() {
            Touches::Position => Item::Move { distance: turtle.pose.position.x, site },
            Touches::Heading => Item::Turn(turtle.pose.heading),
            Touches::Pen => Item::Pen(turtle.pen.down),
            Touches::Color => Item::Color(turtle.pen.style.color),
            Touches::Width => Item::Width(turtle.pen.style.width.ok_or(Reason::Fails)?),
            Touches::Nothing | Touches::Local | Touches::Anything => return Ok(()),
        };
        self.check_pose_is_known()?;
        self.builder.push(item);
        Ok(())
    }

    fn curve(&mut self, runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<Cost, Reason> {
        self.check_pose_is_known()?;
        let site = stand_at_origin(runtime);
        let points = runtime.curve_of(request).map_err(|_| Reason::Fails)?;
        let end = runtime.vm().turtle.pose;
        let mut reached = WidePoint::ORIGIN;
        let mut from = Point::ORIGIN;
        for (index, &to) in points.iter().chain([&end.position]).enumerate() {
            let offset = to - from;
            let is_chord = (1..points.len()).contains(&index);
            self.builder.push(if is_chord { Item::Line { offset, site } } else { Item::Skip(offset) });
            reached = reached.plus(WidePoint::new(offset));
            from = to;
        }
        self.builder.push(Item::Correction(WidePoint::new(end.position).minus(reached).rounded()));
        self.builder.push(Item::Turn(end.heading));
        Ok(Cost { steps: points.len().saturating_sub(1) as u64, extra: 0 })
    }

    fn read_pose(&mut self, runtime: &mut dyn Runtime<'_>, part: PosePart, to: Register) -> Result<(), Reason> {
        self.check_pose_is_known()?;
        let mut mark = |part| self.marks.take(part, &self.builder);
        let value = match part {
            PosePart::Position => {
                let pairs = &mut runtime.lists_mut().pairs;
                let rest = pairs.prepend(mark(PosePart::Y), Value::EMPTY);
                pairs.prepend(mark(PosePart::X), rest)
            }
            single => mark(single),
        };
        *runtime.vm_mut().register(to) = value;
        Ok(())
    }

    fn set_pose(
        &mut self,
        runtime: &mut dyn Runtime<'_>,
        part: PosePart,
        PrimitiveCall { first, to, .. }: PrimitiveCall,
        block_start: usize,
    ) -> Result<Cost, Reason> {
        let vm = runtime.vm();
        let site = vm.site() as u32;
        let [first, second, ..] = vm.operands_at(first);
        let find = |value, part| self.marks.find(value, part).ok_or(Reason::SetsFixedPose);
        let place = match (part, self.half_move.take()) {
            (PosePart::Position, None) => {
                let has_list = vm.op().stack_effect().0 == 1;
                let [x, y] = if has_list {
                    runtime.lists().two_members(first).ok_or(Reason::SetsFixedPose)?
                } else {
                    [first, second]
                };
                Some([find(x, PosePart::X)?, find(y, PosePart::Y)?])
            }
            (PosePart::X | PosePart::Y, Some((other_part, other))) if other_part != part => {
                Some([other, find(first, part)?])
            }
            // The corner on the way depends on how the block is turned, so it must leave no trace.
            (PosePart::X | PosePart::Y, None) if self.builder.has_lifted_pen(block_start) && !self.wants_places => {
                self.half_move = Some((part, find(first, part)?));
                None
            }
            (PosePart::Heading, None) => None,
            _ => return Err(Reason::SetsFixedPose),
        };
        let mut age = 0;
        if let Some(place) = place {
            age = self.marks.age(place[0], &self.builder);
            if !self.marks.move_back(place, site, &mut self.builder) {
                return Err(Reason::SetsFixedPose);
            }
        } else if part == PosePart::Heading {
            let mark = find(first, part)?;
            age = self.marks.age(mark, &self.builder);
            self.marks.turn_back(mark, &mut self.builder);
        }
        *runtime.vm_mut().register(to) = Value::NULL;
        Ok(Cost { steps: 0, extra: (age / ITEMS_PER_STEP) as u64 })
    }
}

fn finish(runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<(), Reason> {
    runtime.slow_path(request).map_err(|_| Reason::Fails)
}

/// Puts the turtle at the origin with its pen up, and returns the site of the running instruction.
fn stand_at_origin(runtime: &mut dyn Runtime<'_>) -> u32 {
    let vm = runtime.vm_mut();
    vm.turtle.pose = Pose::default();
    vm.turtle.pen.down = false;
    vm.site() as u32
}

/// Finishes a `PickColor`, and returns whether it set the colour. An unknown name leaves the pen as it is, and so must not
/// be recorded as the colour that the pen happens to have while it is traced.
fn pick_color(runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<bool, Reason> {
    let before = runtime.turtle_settings();
    runtime.vm_mut().pinned.push(before.color);
    runtime.set_turtle_settings(TurtleSettings { color: Value::UNSET, ..before });
    let result = runtime.slow_path(request);
    runtime.vm_mut().pinned.pop();
    let is_set = runtime.turtle_settings().color != Value::UNSET;
    if !is_set {
        runtime.set_turtle_settings(before);
    }
    result.map(|()| is_set).map_err(|_| Reason::Fails)
}
