//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define SPLAT(value, x, y) MOVL value, AX; VMOVD AX, x; VPBROADCASTD x, y

// FIND sets a bit of mask for each of the 64 bytes in Y0 and Y1 that equals those of y.
#define FIND(y, mask) \
	VPCMPEQB Y0, y, Y2; VPMOVMSKB Y2, mask; \
	VPCMPEQB Y1, y, Y2; VPMOVMSKB Y2, AX;   \
	SHLQ $32, AX; ORQ AX, mask

// FIELD takes the field at BX, and moves BX and the three masks past it. It leaves the
// field's shape in DX, and its digits joined in fours in x. A byte that is out of place marks X7.
#define FIELD(x) \
	TZCNTQ R11, CX; CMPL CX, $const_shortField; JA done;               \
	TZCNTQ R12, DX; MOVL R13, AX; ANDL $1, AX; LEAL (AX)(DX*2), DX;    \
	MOVL CX, AX; SHLL $5, AX; ADDL AX, DX; SHLL $6, DX; ADDQ R10, DX;  \
	VMOVDQU (BX), x;                                                   \
	INCL CX; ADDQ CX, BX;                                              \
	SHRXQ CX, R11, R11; SHRXQ CX, R12, R12; SHRXQ CX, R13, R13;        \
	VPSUBB fieldShape_least(DX), x, X2;                                \
	VPSUBUSB fieldShape_span(DX), X2, X2; VPOR X2, X7, X7;             \
	VPSUBB X11, x, x; VPSHUFB fieldShape_digits(DX), x, x;             \
	VPMADDUBSW X12, x, x; VPMADDWD X13, x, x

// PAIR takes two fields. It leaves their digits joined in eights in x, and their divisors in tens.
#define PAIR(x, tens) \
	FIELD(x); VMOVSD fieldShape_divisor(DX), tens;          \
	FIELD(X1); VMOVHPD fieldShape_divisor(DX), tens, tens;  \
	VPACKUSDW X1, x, x; VPMADDWD X14, x, x

// func scanShort(dst []float64, text []byte, at, end int, sep, mark byte, shapes *fieldShapes) (n, next int)
TEXT ·scanShort(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI   // the next value
	MOVQ dst_len+8(FP), R8
	LEAQ -32(DI)(R8*8), R8    // the last place for four
	MOVQ text_base+24(FP), SI
	MOVQ end+56(FP), R9
	ADDQ SI, R9               // the end of the line
	ADDQ at+48(FP), SI        // the next field
	MOVQ shapes+72(FP), R10

	VPBROADCASTB sep+64(FP), Y8
	VPBROADCASTB mark+65(FP), Y9
	SPLAT($0x2d2d2d2d, X10, Y10) // '-'
	SPLAT($0x30303030, X11, Y11) // '0'
	SPLAT($0x010a010a, X12, Y12) // joins digits in pairs
	SPLAT($0x00010064, X13, Y13) // in fours
	SPLAT($0x00012710, X14, Y14) // in eights
	SPLAT($100000000, X15, Y15)
	VCVTDQ2PD X15, Y15
	VPXOR     X7, X7, X7

four:
	CMPQ DI, R8
	JGT  done
	LEAQ 32(SI), AX // 64 bytes from here must end within the slack
	CMPQ AX, R9
	JA   done

	// R11 marks the separators, R12 those and the decimal marks, and R13 the minus signs.
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	FIND(Y8, R11)
	FIND(Y9, R12)
	FIND(Y10, R13)
	ORQ     R11, R12
	MOVQ    SI, BX
	PAIR(X3, X5)
	PAIR(X4, X6)
	CMPQ    BX, R9
	JA      done
	VPTEST  X7, X7
	JNE     done

	// With at most 15 digits every step is exact but the last, so the quotient is correctly rounded.
	VSHUFPS     $0x88, X4, X3, X0
	VSHUFPS     $0xdd, X4, X3, X1
	VCVTDQ2PD   X0, Y0
	VCVTDQ2PD   X1, Y1
	VMULPD      Y15, Y0, Y0
	VADDPD      Y1, Y0, Y0
	VINSERTF128 $1, X6, Y5, Y5
	VDIVPD      Y5, Y0, Y0
	VMOVUPD     Y0, (DI)
	ADDQ        $32, DI
	MOVQ        BX, SI
	JMP         four

done:
	SUBQ dst_base+0(FP), DI
	SHRQ $3, DI
	MOVQ DI, n+80(FP)
	SUBQ text_base+24(FP), SI
	MOVQ SI, next+88(FP)
	VZEROUPPER
	RET
