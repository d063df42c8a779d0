//go:build !purego

#include "textflag.h"

// Go's assembler lacks most vector arithmetic, so these macros encode it. They
// take register numbers, with the destination last: FSUB2(m, n, d) is d = n − m.
#define ENCODE(op, m, n, d) WORD $(op | (m)<<16 | (n)<<5 | (d))

// On two float64 values.
#define FADD2(m, n, d)  ENCODE(0x4E60D400, m, n, d)
#define FSUB2(m, n, d)  ENCODE(0x4EE0D400, m, n, d)
#define FMUL2(m, n, d)  ENCODE(0x6E60DC00, m, n, d)
#define FMIN2(m, n, d)  ENCODE(0x4EE0F400, m, n, d)
#define FMAX2(m, n, d)  ENCODE(0x4E60F400, m, n, d)
#define FCMEQ2(m, n, d) ENCODE(0x4E60E400, m, n, d)
#define FCMGT2(m, n, d) ENCODE(0x6EE0E400, m, n, d)
#define FRINTN2(n, d)   ENCODE(0x4E618800, 0, n, d)
#define FCVTNS2(n, d)   ENCODE(0x4E61A800, 0, n, d)

// Pairwise: d's first lane combines n's two, and its second m's two.
#define FADDP2(m, n, d) ENCODE(0x6E60D400, m, n, d)
#define FMINP2(m, n, d) ENCODE(0x6EE0F400, m, n, d)
#define FMAXP2(m, n, d) ENCODE(0x6E60F400, m, n, d)

// On four float32 values: their sum, and that of neighbours, as above.
#define FADD4(m, n, d)  ENCODE(0x4E20D400, m, n, d)
#define FADDP4(m, n, d) ENCODE(0x6E20D400, m, n, d)

// On integers: widen int8s, add int16 products to int32s, and sum int32s to an int64.
#define SXTL_LOW(n, d)      ENCODE(0x0F08A400, 0, n, d)
#define SXTL_HIGH(n, d)     ENCODE(0x4F08A400, 0, n, d)
#define SMLAL_LOW(m, n, d)  ENCODE(0x0E608000, m, n, d)
#define SMLAL_HIGH(m, n, d) ENCODE(0x4E608000, m, n, d)
#define SADDLV4(n, d)       ENCODE(0x4EB03800, 0, n, d)

#define ZERO(v) VEOR v.B16, v.B16, v.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// BROADCAST copies a register's float64 into both lanes of v.
#define BROADCAST(r, v) VDUP r, v.D2

// DROP_NAN zeroes the NaN lanes of v, whose number is k, and leaves the mask of the others in V30.
#define DROP_NAN(k, v) FCMEQ2(k, k, 30); VAND V30.B16, v.B16, v.B16

// TOTAL adds V16 to V19 into F0.
#define TOTAL FADD2(17, 16, 16); FADD2(19, 18, 18); FADD2(18, 16, 16); FADDP2(16, 16, 0)

// In every function n is a positive multiple of 4, or of the larger group that kernel.go names.

// func dotVector(x, y *float64, n int) float64
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD n+16(FP), R2
	ZERO4(V16, V17, V18, V19)
	LSR  $3, R2, R3
	CBZ  R3, rest

by8:
	VLD1.P 64(R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	VFMLA  V0.D2, V4.D2, V16.D2
	VFMLA  V1.D2, V5.D2, V17.D2
	VFMLA  V2.D2, V6.D2, V18.D2
	VFMLA  V3.D2, V7.D2, V19.D2
	SUBS   $1, R3
	BNE    by8

rest:
	TBZ   $2, R2, done
	VLD1  (R0), [V0.D2, V1.D2]
	VLD1  (R1), [V4.D2, V5.D2]
	VFMLA V0.D2, V4.D2, V16.D2
	VFMLA V1.D2, V5.D2, V17.D2

done:
	TOTAL
	FMOVD F0, ret+24(FP)
	RET

// CENTERED adds (x − mean)·y to sum, unless x is NaN. The mean is in V31, and k is x's number.
#define CENTERED(k, x, y, sum) FSUB2(31, k, k); DROP_NAN(k, x); VFMLA x.D2, y.D2, sum.D2

// func centeredDotVector(x, y *float64, n int, mean float64) float64
TEXT ·centeredDotVector(SB), NOSPLIT, $0-40
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD n+16(FP), R2
	MOVD mean+24(FP), R3
	BROADCAST(R3, V31)
	ZERO4(V16, V17, V18, V19)
	LSR  $3, R2, R3
	CBZ  R3, rest

by8:
	VLD1.P 64(R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	CENTERED(0, V0, V4, V16)
	CENTERED(1, V1, V5, V17)
	CENTERED(2, V2, V6, V18)
	CENTERED(3, V3, V7, V19)
	SUBS   $1, R3
	BNE    by8

rest:
	TBZ  $2, R2, done
	VLD1 (R0), [V0.D2, V1.D2]
	VLD1 (R1), [V4.D2, V5.D2]
	CENTERED(0, V0, V4, V16)
	CENTERED(1, V1, V5, V17)

done:
	TOTAL
	FMOVD F0, ret+32(FP)
	RET

// func axpyVector(dst, x *float64, n int, alpha float64)
TEXT ·axpyVector(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD x+8(FP), R1
	MOVD n+16(FP), R2
	MOVD alpha+24(FP), R3
	BROADCAST(R3, V31)

rows:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VFMLA  V31.D2, V2.D2, V0.D2
	VFMLA  V31.D2, V3.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R2
	BGT    rows
	RET

// func addPairVector(dst, x, y *float64, n int, alpha, beta float64)
TEXT ·addPairVector(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	MOVD n+24(FP), R3
	MOVD alpha+32(FP), R4
	MOVD beta+40(FP), R5
	BROADCAST(R4, V30)
	BROADCAST(R5, V31)

rows:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VLD1.P 32(R2), [V4.D2, V5.D2]
	VFMLA  V30.D2, V2.D2, V0.D2
	VFMLA  V30.D2, V3.D2, V1.D2
	VFMLA  V31.D2, V4.D2, V0.D2
	VFMLA  V31.D2, V5.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R3
	BGT    rows
	RET

// FOUR_COLUMNS loads the pointers at R1 into R4 to R7, and NEXT_ROWS 32 bytes of each into V16 to V23.
#define FOUR_COLUMNS LDP (R1), (R4, R5); LDP 16(R1), (R6, R7)
#define NEXT_ROWS \
	VLD1.P 32(R4), [V16.D2, V17.D2]; VLD1.P 32(R5), [V18.D2, V19.D2]; \
	VLD1.P 32(R6), [V20.D2, V21.D2]; VLD1.P 32(R7), [V22.D2, V23.D2]

// func addFourVector(dst *float64, columns *[4]*float64, n int, factors *[4]float64)
TEXT ·addFourVector(SB), NOSPLIT, $0-32
	MOVD  dst+0(FP), R0
	MOVD  columns+8(FP), R1
	MOVD  n+16(FP), R2
	MOVD  factors+24(FP), R3
	VLD4R (R3), [V28.D2, V29.D2, V30.D2, V31.D2]
	FOUR_COLUMNS

rows:
	VLD1   (R0), [V0.D2, V1.D2]
	NEXT_ROWS
	VFMLA  V28.D2, V16.D2, V0.D2
	VFMLA  V28.D2, V17.D2, V1.D2
	VFMLA  V29.D2, V18.D2, V0.D2
	VFMLA  V29.D2, V19.D2, V1.D2
	VFMLA  V30.D2, V20.D2, V0.D2
	VFMLA  V30.D2, V21.D2, V1.D2
	VFMLA  V31.D2, V22.D2, V0.D2
	VFMLA  V31.D2, V23.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R2
	BGT    rows
	RET

// func addSinglesVector(dst *float32, columns *[4]*float32, n int, factors *[4]float32)
TEXT ·addSinglesVector(SB), NOSPLIT, $0-32
	MOVD  dst+0(FP), R0
	MOVD  columns+8(FP), R1
	MOVD  n+16(FP), R2
	MOVD  factors+24(FP), R3
	VLD4R (R3), [V28.S4, V29.S4, V30.S4, V31.S4]
	FOUR_COLUMNS

rows:
	VLD1   (R0), [V0.S4, V1.S4]
	NEXT_ROWS
	VFMLA  V28.S4, V16.S4, V0.S4
	VFMLA  V28.S4, V17.S4, V1.S4
	VFMLA  V29.S4, V18.S4, V0.S4
	VFMLA  V29.S4, V19.S4, V1.S4
	VFMLA  V30.S4, V20.S4, V0.S4
	VFMLA  V30.S4, V21.S4, V1.S4
	VFMLA  V31.S4, V22.S4, V0.S4
	VFMLA  V31.S4, V23.S4, V1.S4
	VST1.P [V0.S4, V1.S4], 32(R0)
	SUBS   $8, R2
	BGT    rows
	RET

// func singleDotsVector(y *float32, columns *[4]*float32, n int, dots *[4]float32)
TEXT ·singleDotsVector(SB), NOSPLIT, $0-32
	MOVD y+0(FP), R0
	MOVD columns+8(FP), R1
	MOVD n+16(FP), R2
	FOUR_COLUMNS
	ZERO4(V24, V25, V26, V27)
	ZERO4(V28, V29, V30, V31)

rows:
	VLD1.P 32(R0), [V0.S4, V1.S4]
	NEXT_ROWS
	VFMLA  V0.S4, V16.S4, V24.S4
	VFMLA  V1.S4, V17.S4, V25.S4
	VFMLA  V0.S4, V18.S4, V26.S4
	VFMLA  V1.S4, V19.S4, V27.S4
	VFMLA  V0.S4, V20.S4, V28.S4
	VFMLA  V1.S4, V21.S4, V29.S4
	VFMLA  V0.S4, V22.S4, V30.S4
	VFMLA  V1.S4, V23.S4, V31.S4
	SUBS   $8, R2
	BGT    rows

	FADD4(25, 24, 0)
	FADD4(27, 26, 1)
	FADD4(29, 28, 2)
	FADD4(31, 30, 3)
	FADDP4(1, 0, 0)
	FADDP4(3, 2, 2)
	FADDP4(2, 0, 0)
	MOVD dots+24(FP), R0
	VST1 [V0.S4], (R0)
	RET

// CONSTANT loads the table's next one, and COPY copies a register.
#define CONSTANT(v) VLD1R (R2), [v.D2]; ADD $32, R2
#define COPY(from, to) VMOV from.B16, to.B16

// REDUCE leaves r in x, whose number is k, and 2ᵏ in power, whose number is k+2.
#define REDUCE(k, x, power) \
	FMAX2(13, k, k); COPY(V15, power); VFMLA V14.D2, x.D2, power.D2;      \
	FSUB2(15, k+2, 4); VFMLS V16.D2, V4.D2, x.D2; VFMLS V17.D2, V4.D2, x.D2; \
	VSHL $52, power.D2, power.D2

// HORNER takes two sums of the series one term further. HORNER2 takes those in V4 and V5 two terms.
#define HORNER(term, from0, from1, to0, to1) \
	COPY(term, to0); COPY(term, to1); VFMLA V0.D2, from0.D2, to0.D2; VFMLA V1.D2, from1.D2, to1.D2
#define HORNER2(first, second) HORNER(first, V4, V5, V6, V7); HORNER(second, V6, V7, V4, V5)

// decayVector follows the recipe in exp.go, with its table in V13 to V31.
// func decayVector(x *float64, n int, table *[19][4]float64)
TEXT ·decayVector(SB), NOSPLIT, $0-24
	MOVD x+0(FP), R0
	MOVD n+8(FP), R1
	MOVD table+16(FP), R2
	CONSTANT(V13); CONSTANT(V14); CONSTANT(V15); CONSTANT(V16); CONSTANT(V17); CONSTANT(V18)
	CONSTANT(V19); CONSTANT(V20); CONSTANT(V21); CONSTANT(V22); CONSTANT(V23); CONSTANT(V24); CONSTANT(V25)
	CONSTANT(V26); CONSTANT(V27); CONSTANT(V28); CONSTANT(V29); CONSTANT(V30); CONSTANT(V31)

rows:
	VLD1   (R0), [V0.D2, V1.D2]
	REDUCE(0, V0, V2)
	REDUCE(1, V1, V3)
	HORNER(V20, V19, V19, V4, V5)
	HORNER2(V21, V22)
	HORNER2(V23, V24)
	HORNER2(V25, V26)
	HORNER2(V27, V28)
	HORNER2(V29, V30)
	HORNER2(V31, V31)
	FMUL2(2, 4, 4)
	FMUL2(3, 5, 5)
	FMUL2(18, 4, 4)
	FMUL2(18, 5, 5)
	VST1.P [V4.D2, V5.D2], 32(R0)
	SUBS   $4, R1
	BGT    rows
	RET

// func addProductVector(dst, x, y *float64, n int, keep, alpha float64)
TEXT ·addProductVector(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	MOVD n+24(FP), R3
	MOVD keep+32(FP), R4
	MOVD alpha+40(FP), R5
	BROADCAST(R4, V30)
	BROADCAST(R5, V31)

rows:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VLD1.P 32(R2), [V4.D2, V5.D2]
	FMUL2(30, 0, 0)
	FMUL2(30, 1, 1)
	FMUL2(31, 2, 2)
	FMUL2(31, 3, 3)
	VFMLA  V2.D2, V4.D2, V0.D2
	VFMLA  V3.D2, V5.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R3
	BGT    rows
	RET

// skipVector returns the start of the first four values of which one passes, or n.
// func skipVector(top, bottom, load *float64, n int, pull, spread, bar float64) int
TEXT ·skipVector(SB), NOSPLIT, $0-64
	MOVD top+0(FP), R0
	MOVD bottom+8(FP), R1
	MOVD load+16(FP), R2
	MOVD n+24(FP), R3
	MOVD pull+32(FP), R4
	MOVD spread+40(FP), R5
	MOVD bar+48(FP), R6
	BROADCAST(R4, V29)
	BROADCAST(R5, V30)
	BROADCAST(R6, V31)
	MOVD $0, R4

rows:
	VLD1.P 32(R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VLD1.P 32(R2), [V4.D2, V5.D2]
	VFMLS  V29.D2, V4.D2, V0.D2
	VFMLS  V29.D2, V5.D2, V1.D2
	FMUL2(0, 0, 0)
	FMUL2(1, 1, 1)
	FMUL2(30, 4, 6)
	FMUL2(30, 5, 7)
	VFMLA  V4.D2, V6.D2, V2.D2
	VFMLA  V5.D2, V7.D2, V3.D2
	FMUL2(31, 2, 2)
	FMUL2(31, 3, 3)
	FCMGT2(2, 0, 0)
	FCMGT2(3, 1, 1)
	VORR   V1.B16, V0.B16, V0.B16
	VADDP  V0.D2, V0.D2, V0.D2    // each lane is 0 or −1, so they cannot cancel
	FMOVD  F0, R5
	CBNZ   R5, found
	ADD    $4, R4
	CMP    R3, R4
	BLT    rows

found:
	MOVD R4, ret+56(FP)
	RET

// TILE_COLUMN adds the products of V0 to V3 with one column of b.
#define TILE_COLUMN(b, s0, s1, s2, s3) \
	VFMLA V0.D2, b.D2, s0.D2; VFMLA V1.D2, b.D2, s1.D2; \
	VFMLA V2.D2, b.D2, s2.D2; VFMLA V3.D2, b.D2, s3.D2

// STORE_COLUMN writes the sums of the four registers from number k on.
#define STORE_COLUMN(k) FADDP2(k+1, k, 0); FADDP2(k+3, k+2, 1); VST1.P [V0.D2, V1.D2], 32(R0)

// func gramTileVector(columns *[7]*float64, n int, tile *[12]float64)
TEXT ·gramTileVector(SB), NOSPLIT, $0-24
	MOVD columns+0(FP), R0
	MOVD n+8(FP), R8
	LDP  (R0), (R1, R2)
	LDP  16(R0), (R3, R4)
	LDP  32(R0), (R5, R6)
	MOVD 48(R0), R7
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)
	ZERO4(V24, V25, V26, V27)

rows:
	FMOVQ.P 16(R1), F0
	FMOVQ.P 16(R2), F1
	FMOVQ.P 16(R3), F2
	FMOVQ.P 16(R4), F3
	FMOVQ.P 16(R5), F4
	FMOVQ.P 16(R6), F5
	FMOVQ.P 16(R7), F6
	TILE_COLUMN(V4, V16, V17, V18, V19)
	TILE_COLUMN(V5, V20, V21, V22, V23)
	TILE_COLUMN(V6, V24, V25, V26, V27)
	SUBS    $2, R8
	BGT     rows

	MOVD tile+16(FP), R0
	STORE_COLUMN(16)
	STORE_COLUMN(20)
	STORE_COLUMN(24)
	RET

// A summary has two registers each for Σw, Σw·d, Σw·d², and the least and the greatest d, from V16 on.
#define BEGIN_SUMMARY \
	BROADCAST(R3, V31); ZERO4(V16, V17, V18, V19); ZERO4(V20, V21, V22, V23); ZERO(V24); ZERO(V25)

// NEXT_DIFFERENCES loads d into V0 and V1, and w into V2 and V3.
#define NEXT_DIFFERENCES \
	VLD1.P 32(R0), [V0.D2, V1.D2]; VLD1.P 32(R1), [V2.D2, V3.D2]; FSUB2(31, 0, 0); FSUB2(31, 1, 1)

// ADD_DIFFERENCES adds those to all but Σw.
#define ADD_DIFFERENCES \
	VFMLA V0.D2, V2.D2, V18.D2; VFMLA V1.D2, V3.D2, V19.D2; FMUL2(0, 2, 2); FMUL2(1, 3, 3); \
	VFMLA V0.D2, V2.D2, V20.D2; VFMLA V1.D2, V3.D2, V21.D2;                                 \
	FMIN2(0, 22, 22); FMIN2(1, 23, 23); FMAX2(0, 24, 24); FMAX2(1, 25, 25)

// END_SUMMARY stores the five results at R0.
#define END_SUMMARY \
	FADD2(17, 16, 16); FADD2(19, 18, 18); FADD2(21, 20, 20); FMIN2(23, 22, 22); FMAX2(25, 24, 24); \
	FADDP2(18, 16, 0); FADDP2(20, 20, 1); FMINP2(22, 22, 2); FMAXP2(24, 24, 3);                    \
	FMOVQ F0, (R0); FMOVD F1, 16(R0); FMOVD F2, 24(R0); FMOVD F3, 32(R0)

// func summariseVector(x, weights *float64, n int, shift float64, sums *[5]float64)
TEXT ·summariseVector(SB), NOSPLIT, $0-40
	MOVD x+0(FP), R0
	MOVD weights+8(FP), R1
	MOVD n+16(FP), R2
	MOVD shift+24(FP), R3
	BEGIN_SUMMARY
	ZERO(V29)

rows:
	NEXT_DIFFERENCES
	FCMEQ2(0, 0, 4)
	FCMEQ2(1, 1, 5)
	VAND V4.B16, V2.B16, V2.B16 // a NaN has no weight,
	VAND V5.B16, V3.B16, V3.B16
	FCMGT2(29, 2, 4)
	FCMGT2(29, 3, 5)
	VAND V4.B16, V0.B16, V0.B16 // and d is 0 where there is no weight
	VAND V5.B16, V1.B16, V1.B16
	FADD2(2, 16, 16)
	FADD2(3, 17, 17)
	ADD_DIFFERENCES
	SUBS $4, R2
	BGT  rows

	MOVD sums+32(FP), R0
	END_SUMMARY
	RET

// func summariseWholeVector(x, weights *float64, n int, shift float64, sums *[5]float64)
TEXT ·summariseWholeVector(SB), NOSPLIT, $0-40
	MOVD x+0(FP), R0
	MOVD weights+8(FP), R1
	MOVD n+16(FP), R2
	MOVD shift+24(FP), R3
	BEGIN_SUMMARY

rows:
	NEXT_DIFFERENCES
	ADD_DIFFERENCES
	SUBS $4, R2
	BGT  rows

	MOVD sums+32(FP), R0
	END_SUMMARY
	RET

// QUANTISE turns x, whose number is k, into whole numbers. It adds their squared
// errors to squares, and counts in V20 those that were not NaN.
#define QUANTISE(k, x, squares) \
	FSUB2(28, k, k); FMUL2(29, k, k); DROP_NAN(k, x); \
	VSUB V30.D2, V20.D2, V20.D2;                      \
	FRINTN2(k, 4); FSUB2(4, k, 4);                    \
	VFMLA V4.D2, V4.D2, squares.D2;                   \
	FCVTNS2(k, k)

// func quantiseVector(dst *int8, x *float64, n int, centre, scale float64, sums *[2]float64)
TEXT ·quantiseVector(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD x+8(FP), R1
	MOVD n+16(FP), R2
	MOVD centre+24(FP), R3
	MOVD scale+32(FP), R4
	BROADCAST(R3, V28)
	BROADCAST(R4, V29)
	ZERO4(V16, V17, V18, V19)
	ZERO(V20)

rows:
	VLD1.P  64(R1), [V0.D2, V1.D2, V2.D2, V3.D2]
	QUANTISE(0, V0, V16)
	QUANTISE(1, V1, V17)
	QUANTISE(2, V2, V18)
	QUANTISE(3, V3, V19)
	VUZP1   V1.S4, V0.S4, V0.S4    // keep the low half of each, three times over
	VUZP1   V3.S4, V2.S4, V2.S4
	VUZP1   V2.H8, V0.H8, V0.H8
	VUZP1   V0.B16, V0.B16, V0.B16
	FMOVD.P F0, 8(R0)
	SUBS    $8, R2
	BGT     rows

	TOTAL
	VADDP  V20.D2, V20.D2, V20.D2
	FMOVD  F20, R1
	SCVTFD R1, F1
	MOVD   sums+40(FP), R0
	FMOVD  F0, (R0)
	FMOVD  F1, 8(R0)
	RET

// BYTE_COLUMN adds the products of 16 bytes at p with V0 and V1 to registers k and k+1.
#define BYTE_COLUMN(p, k) \
	FMOVQ.P 16(p), F2; SXTL_LOW(2, 3); SXTL_HIGH(2, 4); \
	SMLAL_LOW(0, 3, k); SMLAL_HIGH(0, 3, k+1);          \
	SMLAL_LOW(1, 4, k); SMLAL_HIGH(1, 4, k+1)

// ADD_TO_DST adds the sum of registers k and k+1 to the next value at R0.
#define ADD_TO_DST(k) \
	SADDLV4(k, 2); SADDLV4(k+1, 3); VADD V3.D2, V2.D2, V2.D2; \
	FMOVD F2, R11; SCVTFD R11, F2;                            \
	FMOVD (R0), F3; FADDD F2, F3; FMOVD.P F3, 8(R0)

// byteDotsVector takes four columns at a time, which share each load of r.
// func byteDotsVector(dst *float64, cols int, matrix *int8, stride int, r *int16, n int)
TEXT ·byteDotsVector(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD cols+8(FP), R1
	MOVD matrix+16(FP), R2
	MOVD stride+24(FP), R3

columns:
	MOVD R2, R4
	ADD  R3, R4, R5
	ADD  R3, R5, R6
	ADD  R3, R6, R7
	ADD  R3, R7, R2
	MOVD r+32(FP), R8
	MOVD n+40(FP), R9
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)

rows:
	VLD1.P 32(R8), [V0.H8, V1.H8]
	BYTE_COLUMN(R4, 16)
	BYTE_COLUMN(R5, 18)
	BYTE_COLUMN(R6, 20)
	BYTE_COLUMN(R7, 22)
	SUBS   $16, R9
	BGT    rows

	ADD_TO_DST(16)
	ADD_TO_DST(18)
	ADD_TO_DST(20)
	ADD_TO_DST(22)
	SUBS $4, R1
	BGT  columns
	RET
