"""Give each declared name its meaning: registers, inputs, constants, variables, aliases and arguments."""

from collections.abc import Sequence

from hamlets.base.errors import InputError, counted, excerpt
from hamlets.inputs.readers.qasm import syntax
from hamlets.inputs.readers.qasm.arithmetic import joined
from hamlets.inputs.readers.qasm.evaluation import Evaluator
from hamlets.inputs.readers.qasm.registers import Registers
from hamlets.inputs.readers.qasm.values import Array, Bits, Formula, Qubits, Scope, Value, Variable, described


def holds_measurements(declaration: syntax.Declaration) -> bool:
    return declaration.type.name == "bit" and declaration.qualifier in ("", "output") and declaration.length is None


class Declarations:
    """Where a method takes a `branch_depth`, it is how many conditions on measurements are open."""

    def __init__(self, evaluator: Evaluator, registers: Registers, globals: Scope) -> None:
        self._evaluator = evaluator
        self._registers = registers
        self._globals = globals
        self._copies: dict[int, list[Variable]] = {}  # by bit, the variables that were assigned its value

    def bits(self, declaration: syntax.Declaration, scope: Scope) -> Bits:
        """New bits. Only those outside every block are a register of the circuit."""
        if scope.lent and scope.lent.declaration is declaration:
            lent = self._fitted(declaration, scope.lent.bits, scope)
            return Bits(lent.numbers, lent.is_single)
        bits = self._registers.new_bits(self._evaluator.size(declaration.type, scope))
        if scope is self._globals:
            self._registers.name_bits(declaration.name, bits)
        return bits

    def declare(self, declaration: syntax.Declaration, scope: Scope, branch_depth: int) -> None:
        """Anything but bits that hold measurements."""
        declared, name, expression, qualifier, length = declaration
        meaning: Value | Variable
        if declared.name == "qubit" or qualifier in ("input", "output"):
            meaning = self._port(declaration, scope)
        elif expression is None:
            if qualifier == "const" or length is not None:
                raise InputError(f"{excerpt(name)} needs its value where it is declared")
            meaning = Variable(self._sized(declared, scope), None, branch_depth)
        elif length is not None:
            meaning = self._array(declared, length, expression, scope)
        else:
            meaning = self._known(declared, self._evaluator.value(expression, scope), scope)
            if qualifier != "const":
                meaning = Variable(self._sized(declared, scope), meaning, branch_depth)
        scope.declare(name, meaning)

    def assign(self, variable: Variable, value: Value, scope: Scope) -> None:
        """An integer may stand for bits until they are measured again. Qiskit writes each `switch` that way."""
        if isinstance(value, Bits) and variable.type.name in ("int", "uint"):
            variable.value = self._evaluator.stored(variable.type, value._replace(is_argument=True), scope)
            for bit in value.numbers:
                self._copies.setdefault(bit, []).append(variable)
        else:
            variable.value = self._known(variable.type, value, scope)

    def forget_copies(self, measured: Bits) -> None:
        for bit in measured.numbers:
            for variable in self._copies.pop(bit, ()):
                if isinstance(variable.value, Bits) and bit in variable.value.numbers:
                    variable.value = None

    def _known(self, declared: syntax.Type, value: Value, scope: Scope) -> Value:
        """A value to keep under a name. A measured one is refused, since its bits may be measured again."""
        if not isinstance(value, int | float | Formula):
            raise InputError(f"keeping {described(value)} as {declared.name!r} is not supported")
        return self._evaluator.stored(declared, value, scope)

    def alias(self, alias: syntax.Alias, scope: Scope) -> None:
        value = self._evaluator.value(alias.value, scope)
        if isinstance(value, Array):
            value = joined(value.members)
        if not isinstance(value, Qubits | Bits):
            raise InputError(f"'let' names qubits or bits, not {described(value)}")
        scope.declare(alias.name, value)
        if isinstance(value, Bits) and scope is self._globals:
            self._registers.name_bits(alias.name, value)

    def arguments(self, subroutine: syntax.Subroutine, values: Sequence[Value], branch_depth: int) -> Scope:
        """The scope in which a subroutine starts."""
        if len(values) != len(subroutine.parameters):
            wanted = counted(len(subroutine.parameters), "argument")
            raise InputError(f"{excerpt(subroutine.name)} takes {wanted}, not {len(values)}")
        scope = Scope(self._globals, is_closed=True)
        for parameter, value in zip(subroutine.parameters, values, strict=True):
            declared = parameter.type
            if declared.name == "qubit" or (declared.name == "bit" and isinstance(value, Bits)):
                given = self._fitted(parameter, value, scope)
                scope.declare(parameter.name, given._replace(is_argument=True) if isinstance(given, Bits) else given)
            else:
                variable = Variable(self._sized(declared, scope), self._known(declared, value, scope), branch_depth)
                scope.declare(parameter.name, variable)
        return scope

    def _fitted(self, declaration: syntax.Declaration, value: Value, scope: Scope) -> Qubits | Bits:
        """Existing qubits or bits, as this declaration shapes them."""
        kind = declaration.type.name
        size = self._evaluator.size(declaration.type, scope)
        wanted = 1 if size is None else size
        is_right_kind = isinstance(value, Qubits) == (kind == "qubit")
        if not (isinstance(value, Qubits | Bits) and is_right_kind and len(value.numbers) == wanted):
            raise InputError(f"{excerpt(declaration.name)} must be given {counted(wanted, kind)}")
        return value._replace(is_single=size is None)

    def _port(self, declaration: syntax.Declaration, scope: Scope) -> Value:
        """Qubits or an input."""
        declared, name, expression, qualifier, length = declaration
        if scope is not self._globals or expression is not None:
            raise InputError("qubits, inputs and outputs are declared outside every block, and with no value")
        if declared.name == "qubit":
            return self._registers.new_qubits(name, self._evaluator.size(declared, scope))
        if qualifier == "input" and declared.name in ("float", "angle") and length is None:
            return self._registers.new_input(name)
        kind = declared.name if length is None else "array"
        raise InputError(f"an {qualifier!r} of type {kind!r} is not supported")

    def _array(
        self, declared: syntax.Type, length: syntax.Expression, expression: syntax.Expression, scope: Scope
    ) -> Array:
        wanted = self._evaluator.integer(length, scope, "a size")
        listed = self._evaluator.value(expression, scope)
        if not isinstance(listed, Array) or len(listed.members) != wanted:
            raise InputError(f"the array must be given {counted(wanted, 'value')}")
        return Array([self._known(declared, member, scope) for member in listed.members])

    def _sized(self, declared: syntax.Type, scope: Scope) -> syntax.Type:
        """With its size worked out, so that it means the same in any scope."""
        return syntax.Type(declared.name, self._evaluator.size(declared, scope))
