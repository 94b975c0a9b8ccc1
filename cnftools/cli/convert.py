from cnftools.cli.arguments import Encoding, From, Input, Output, Parsimonious, Plain, Strict, To
from cnftools.cli.bar import Bar
from cnftools.cli.writing import write_problem
from cnftools.formats.detect import read_problem
from cnftools.formats.registry import output_format


def convert(
    file: Input,
    to: To = None,
    output: Output = "-",
    from_: From = None,
    encoding: Encoding = "aspvall",
    parsimonious: Parsimonious = False,
    plain: Plain = False,
    strict: Strict = False,
) -> None:
    """Translate a problem to any format, with the same solutions.

    --to may be left out when OUT's extension tells the format.

    \b
    Example:
      cnftools convert samples/tatami.dance --to dimacs -o tatami.cnf
    """
    target_format, bar = output_format(to, output), Bar("converting")
    with bar.on_a_timer():
        bar.show(None, "reading")
        problem = read_problem(file, from_, strict)
        write_problem(problem, output, target_format, encoding, parsimonious, plain, bar)
