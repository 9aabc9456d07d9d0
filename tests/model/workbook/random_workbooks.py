"""Random small workbooks. Row 1 has inputs, and each later formula reads only the rows above it."""

import random

COLUMNS, ROWS = "ABCD", 6


def inputs(seed):
    generator = random.Random(seed)
    return {f"{column}1": round(generator.uniform(0.05, 3), 3) for column in COLUMNS}


def formulas(seed, with_draws=False):
    generator = random.Random(seed)
    table = {f"F{row}": row * 0.5 for row in range(1, 7)} | {f"G{row}": generator.randint(1, 9) for row in range(1, 7)}
    table |= {f"H{row}": generator.randint(1, 9) / 4 for row in range(1, 7)}
    cells = {
        f"{column}{row}": f"={_term(generator, row, 3, with_draws)}" for row in range(2, ROWS + 1) for column in COLUMNS
    }
    return table | cells


def _term(generator, row, depth, with_draws):
    if not depth or generator.random() < 0.15:
        if with_draws and generator.random() < 0.25:
            return "RAND()"
        cell = f"{generator.choice(COLUMNS)}{generator.randrange(1, row)}"
        return cell if generator.random() < 0.8 else generator.choice(["0.37", "2.11", "1.23"])
    x, y, z = (_term(generator, row, depth - 1, with_draws) for _ in range(3))
    line = generator.randrange(1, row)
    across, share, place = f"A{line}:D{line}", f"(0.01+0.98/(1+({x})^2))", f"(1+MOD(INT(ABS({x})*7.13),3))"
    return generator.choice(
        [
            *(f"({x}{sign}{y})" for sign in "+-*/"),
            f"-{x}^2",
            f"ABS({x})^0.3",
            f"IF({x}>{y}+0.0137,{z},0.71)",
            f"IF(AND({x}>0.513,OR({y}<1.017,{z}>2.019)),{y},{z})",
            f"IFERROR(LN({x}-0.9137),{y})",
            f'SUM(IFERROR(SQRT({x}-0.9137),0),N(IF({y}>1.0171,"",{z})))',
            f"MIN({x},{y})",
            f"MAX({across},{x})",
            f"SUM({across})",
            f"AVERAGE({across},{x})",
            f"SUMPRODUCT({across},A1:D1)",
            f"SUMPRODUCT((A1:D1>{x}+0.0137)*A1:D1)",
            f"ROUND({x}*1.0137,2)",
            f"EXP(-ABS({x}))",
            f"CHOOSE({place},{y},{z},1.5)",
            f"INDEX(G1:G6,{place})",
            f"INDEX(G1:H6,{place},2)",
            f"SUM(INDEX(F1:H6,{place},0))",
            f"SUM(IF({x}>1.0171,G1:G3,H1:H3))",
            f"VLOOKUP(ABS({x})+0.5137,F1:H6,3)",
            f"MATCH(ABS({x})+0.5137,F1:F6)",
            f"SUM(OFFSET(G1,{line},0,2))",
            'SUMIF(F1:F6,">1.2",G1:G6)',
            f"NPV(0.03,{x},{y})",
            f"NORMINV({share},{y},0.3)",
            f"BETAINV({share},4,9)",
            f"GAMMAINV({share},3,0.5)",
            f"NORMSDIST({x})",
        ]
    )
