"""Formulas with the values that Microsoft's documentation gives, or that follow from its definitions."""

import math

from tests.workbooks import rows

ERROR, NA = "#VALUE!", "#N/A"
# A has numbers with a blank, text and a truth value among them; B an error; and D to F are a table.
CELLS = rows(
    "A1",
    [1, 1, None, 10, "apple", 0.5, None, 1, 2],
    [2, "=1/0", None, 20, "banana", 1.5, None, 3, 4],
    [None, 3, None, 30, "cherry", 2.5],
    ["text", "=NA()", None, 40, "banana", 3.5],
    [True],
    [6],
    ["7"],
)
EXAMPLES = {
    # Operators.
    "-2^2": 4, "2^3^2": 64, "2*-3": -6, "50%": 0.5, '"3"+1': 4, "A3+1": 1, "A4+1": ERROR, "A5+1": 2, "1/0": ERROR,
    "0^0": ERROR, "(-8)^0.5": ERROR, "1-0.7-0.3": 0, "0.1+0.2=0.3": True, '1&"a"&TRUE': "1aTRUE", '"a"="A"': True,
    '1<"a"': True, '"z"<FALSE': True, 'A3=""': True, "A3=0": True, "A7=7": False, "B2=1": ERROR, "B4+1": NA,
    "1E+308*10": ERROR, "SUM(D1:D4 D2:F2)": 20, "SUM(D1:INDEX(D1:D4,2))": 30, "SUM({1,2;3,4})": 10, "#N/A": NA,
    'LEN("#N/A")': 4, "SUM(D:D)": 100, "SUM(S!D1:'S'!D2)": 30,
    # Arithmetic.
    "ABS(-2)": 2, "ABS(A4)": ERROR, "ABS(A3)": 0, "SIGN(-0.1)": -1, "SQRT(16)": 4, "SQRT(-1)": ERROR, "EXP(1)": math.e,
    "LN(86)": 4.4543473, "LN(0)": ERROR, "LOG10(1000)": 3, "LOG(8,2)": 3, "LOG(100)": 2, "POWER(98.6,3.2)": 2401077.222,
    "PI()": math.pi, "SIN(PI()/2)": 1, "COS(0)": 1, "TAN(PI()/4)": 1, "ATAN(1)": math.pi / 4, "SINH(1)": 1.1752012,
    "COSH(4)": 27.308233, "TANH(0.5)": 0.4621172, "MOD(-3,2)": 1, "MOD(3,-2)": -1, "MOD(1,0)": ERROR,
    "QUOTIENT(-10,3)": -3, "INT(-8.9)": -9, "INT(4.35*100)": 435, "TRUNC(-8.9)": -8, "ROUND(2.5,0)": 3,
    "ROUND(-1.475,2)": -1.48, "ROUND(626.3,-3)": 1000, "ROUND(1.005,2)": 1.01, "ROUND(B4,0)": NA,
    "ROUNDUP(-3.14159,1)": -3.2, "ROUNDDOWN(31415.92654,-2)": 31400, "MROUND(10,3)": 9, "MROUND(5,-2)": ERROR,
    "CEILING(-2.5,2)": -2, "CEILING(0.234,0.01)": 0.24, "FLOOR(-2.5,-2)": -2, "FLOOR(2.5,-2)": ERROR,
    "CEILING.MATH(-5.5,2,-1)": -6, "FLOOR.MATH(-8.1,2)": -10, "FACT(5)": 120, "FACT(-1)": ERROR, "COMBIN(8,2)": 28,
    "GAMMA(2.5)": 1.3293404, "GAMMA(0)": ERROR, "GAMMALN(4)": math.log(6), "GAMMALN.PRECISE(0)": ERROR,
    "PV(0.08/12,240,500,,0)": -59777.1459, "FV(0.06/12,10,-200,-500,1)": 2581.40337,
    "PMT(0.08/12,10,10000)": -1037.03209,
    # Logic.
    "IF(A3,1,2)": 2, "IF(0,1)": False, 'IF("TRUE",1,2)': 1, "IF(A4,1,2)": ERROR, "IF(1,5,1/0)": 5, "IF(1,,2)": 0,
    "IFS(A1>1,1,A2>1,2)": 2, "IFS(0,1)": NA, 'SWITCH(A2,1,"a",2,"b","c")': "b", "SWITCH(9,1,2)": NA,
    "CHOOSE(2.9,1,5,9)": 5, "CHOOSE(4,1,2)": ERROR, "SUM(CHOOSE(A2,A1:A2,D1:D2))": 30, "IFERROR(B2,9)": 9,
    'IFERROR(A1/A3,"")': "", "IFNA(B4,9)": 9, "IFNA(B2,9)": ERROR, "AND(A1:A5)": True, "AND(1,0)": False,
    "AND(A3:A4)": ERROR, "OR(0,A5)": True, "OR(B1:B2)": ERROR, "XOR(1,1,1)": True, "NOT(A3)": True, "TRUE()": True,
    "FALSE()": False, "NA()": NA, "N(A4)": 0, "N(A5)": 1, "ISERROR(B4)": True, "ISERR(B4)": False, "ISNA(B2)": False,
    "ISNUMBER(A7)": False, "ISNUMBER(B2)": False, "ISTEXT(A7)": True, "ISLOGICAL(A5)": True, "ISBLANK(A3)": True,
    "ISODD(-1)": True, "ISEVEN(2.5)": True, "LET(_xlpm.x,A2,_xlpm.y,_xlpm.x+1,_xlpm.x*_xlpm.y)": 6,
    # References and lookups.
    "INDEX(D1:F4,2,3)": 1.5, "INDEX(D1:D4,5)": ERROR, "SUM(INDEX(D1:F4,2,))": 21.5, "SUM(INDEX(D1:F4,0,1))": 100,
    "INDEX(H1:I1,2)": 2, "OFFSET(D1,1,2)": 1.5, "SUM(OFFSET(D1,1,0,3))": 90, "OFFSET(A1,-1,0)": ERROR,
    'INDIRECT("D"&A2)': 20, 'INDIRECT("nothing")': ERROR, "ADDRESS(2,3)": "$C$2", 'ADDRESS(2,3,4,,"A b")': "'A b'!C2",
    "ROW(D3)": 3, "COLUMN(D3)": 4, "ROWS(D1:F4)": 4, "COLUMNS(D1:F4)": 3, "SINGLE(D1)": 10, "ANCHORARRAY(D1)": ERROR,
    "MATCH(25,D1:D4)": 2, "MATCH(25,D1:D4,0)": NA, 'MATCH("B*",E1:E4,0)': 2, "MATCH(5,D1:D4)": NA,
    "MATCH(3,{5,4,2},-1)": 2, "MATCH(A3,A1:A7,0)": NA, 'XMATCH("banana",E1:E4,0,-1)': 4, "XMATCH(25,D1:D4,1)": 3,
    "VLOOKUP(25,D1:F4,3)": 1.5, "VLOOKUP(25,D1:F4,3,FALSE)": NA, "VLOOKUP(20,D1:F4,4,0)": ERROR,
    "VLOOKUP(B2,D1:F4,2)": ERROR, "HLOOKUP(2,H1:I2,2,0)": 4, "LOOKUP(35,D1:D4,F1:F4)": 2.5, "LOOKUP(35,D1:F4)": 2.5,
    'XLOOKUP("cherry",E1:E4,D1:D4)': 30, 'XLOOKUP("x",E1:E4,D1:D4,-1)': -1, "XLOOKUP(25,D1:D4,F1:F4,,-1)": 1.5,
    # Sums.
    "SUM(A1:A7)": 9, 'SUM("2",TRUE,1)': 4, "SUM(B1:B3)": ERROR, "COUNT(A1:B7)": 5, "COUNTA(A1:A7)": 6,
    "COUNTBLANK(A1:A7)": 1, "AVERAGE(A1:A7)": 3, "AVERAGE(A3:A4)": ERROR, "MIN(A1:A7)": 1, "MAX(A3:A4)": 0,
    "MAX(B1:B3)": ERROR, "PRODUCT(A1:A7)": 12, "SUMSQ(3,4)": 25, "MEDIAN(D1:D4)": 25, "SMALL(A1:A7,2)": 2,
    "LARGE(D1:D4,5)": ERROR, "PERCENTILE(D1:D4,0.3)": 19, "PERCENTILE.INC(D1:D4,1)": 40, "VAR(A1:A7)": 7,
    "VAR.S(1)": ERROR, "VARP(D1:D4)": 125, "VAR.P(1,3)": 1, "STDEV(A1:A7)": 7**0.5, "STDEV.S(1,3)": 2**0.5,
    "STDEVP(1,3)": 1, "STDEV.P(D1:D4)": 125**0.5, "NPV(0.1,-10000,3000,4200,6800)": 1188.44341,
    "SUMPRODUCT(A1:A4,D1:D4)": 50, "SUMPRODUCT((D1:D4>15)*F1:F4)": 7.5, "SUMPRODUCT(D1:D4,F1:F3)": ERROR,
    'SUMIF(D1:D4,">15")': 90, 'SUMIF(E1:E4,"banana",D1)': 60, 'SUMIFS(F1:F4,E1:E4,"b*",D1:D4,"<"&30)': 1.5,
    'COUNTIF(A1:A7,"<>2")': 6, "COUNTIF(A1:A7,7)": 1, 'COUNTIF(B1:B4,">0")': 2, 'COUNTIFS(E1:E4,"?????",D1:D4,10)': 1,
    'AVERAGEIF(D1:D4,">50")': ERROR, 'AVERAGEIFS(D1:D4,E1:E4,"banana")': 30, 'MINIFS(D1:D4,E1:E4,"banana")': 20,
    'MAXIFS(D1:D4,E1:E4,"fig")': 0, "INDEX(MMULT(H1:I2,H1:I2),2,2)": 22, "SUM(MMULT(H1:I1,A2:A3))": ERROR,
    "INDEX(TRANSPOSE(H1:I2),1,2)": 3, "INDEX(MINVERSE(H1:I2),2,1)": 1.5, "SUM(SEQUENCE(2,2,10,5))": 70,
    # Text.
    'CONCATENATE("a",A1,A3)': "a1", "CONCAT(A1:A4)": "12text", 'TEXTJOIN("-",TRUE,A1:A4)': "1-2-text",
    "CONCAT(B1:B2)": ERROR, "LEFT(E1,2)": "ap", "RIGHT(E1)": "e", "MID(E2,2,3)": "ana", "MID(E2,0,1)": ERROR,
    "LEN(A3)": 0, "UPPER(E1)": "APPLE", 'LOWER("A")': "a", 'TRIM(" a  b ")': "a b", 'EXACT("a","A")': False,
    'VALUE("5%")': 0.05, "VALUE(A4)": ERROR, 'FIND("A",E2)': ERROR, 'SEARCH("N?N",E2)': 3,
    'SUBSTITUTE(E2,"a","o",2)': "banona",
    # Distributions. Here every random number is a half.
    "RAND()": 0.5, "RANDBETWEEN(1,3)": 2, "RANDBETWEEN(3,1)": ERROR, "SUM(RANDARRAY(2,2,0,10))": 20,
    "NORM.DIST(42,40,1.5,TRUE)": 0.9087888, "NORMDIST(42,40,1.5,FALSE)": 0.10934005, "NORM.DIST(1,0,0,1)": ERROR,
    "NORM.S.DIST(1.333333,FALSE)": 0.164010148, "NORMSDIST(1.333333)": 0.908788726,
    "NORM.INV(0.908789,40,1.5)": 42.000002,
    "NORMINV(0,0,1)": ERROR, "NORM.S.INV(0.908789)": 1.3333347, "NORMSINV(A4)": ERROR,
    "LOGNORM.DIST(4,3.5,1.2,FALSE)": 0.0176176, "LOGNORMDIST(4,3.5,1.2)": 0.0390836,
    "LOGNORM.INV(0.039084,3.5,1.2)": 4.0000252, "LOGINV(1,0,1)": ERROR, "BETA.DIST(2,8,10,FALSE,1,3)": 1.4837646,
    "BETADIST(2,8,10,1,3)": 0.6854706, "BETA.INV(0.685470581,8,10,1,3)": 2, "BETAINV(0.5,0,1)": ERROR,
    "GAMMA.DIST(10.00001131,9,2,FALSE)": 0.03263913, "GAMMADIST(10.00001131,9,2,TRUE)": 0.068094,
    "GAMMA.INV(0.068094,9,2)": 10.0000112, "GAMMAINV(0.5,1,A3)": ERROR, "WEIBULL.DIST(105,20,100,TRUE)": 0.929581,
    "WEIBULL(105,20,100,FALSE)": 0.03558886, "EXPON.DIST(0.2,10,TRUE)": 0.86466472,
    "EXPONDIST(0.2,10,FALSE)": 1.35335283,
    "BINOM.DIST(6,10,0.5,FALSE)": 0.2050781, "BINOMDIST(1,2,0.5,TRUE)": 0.75, "BINOM.INV(6,0.5,0.75)": 4,
    "CRITBINOM(6,0.5,2)": ERROR, "POISSON.DIST(2,5,TRUE)": 0.124652, "POISSON(2,5,FALSE)": 0.0842243,
    "T.INV(0.75,2)": 0.8164966, "T.INV.2T(0.546449,60)": 0.606533, "TINV(0.05,10)": 2.228139,
    "CHISQ.INV(0.93,1)": 3.283020287, "CHISQ.INV.RT(0.050001,10)": 18.306973, "CHIINV(0.5,0)": ERROR,
}  # fmt: skip
