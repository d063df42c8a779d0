//go:build !purego

#include "textflag.h"

// The 16 bytes at tails+k select a vector's last k bytes. The two signs, 10^8 and 2^53 follow.
DATA tails<>+0(SB)/8, $0
DATA tails<>+8(SB)/8, $0
DATA tails<>+16(SB)/8, $-1
DATA tails<>+24(SB)/8, $-1
DATA tails<>+32(SB)/8, $1.0
DATA tails<>+40(SB)/8, $-1.0
DATA tails<>+48(SB)/8, $1e8
DATA tails<>+56(SB)/8, $9007199254740992.0
GLOBL tails<>(SB), RODATA|NOPTR, $64

#define SPLAT(value, x, y) MOVL $value, AX; VMOVD AX, x; VPBROADCASTD x, y

// func scanVector(dst []float64, text []byte, at, end int, sep, mark byte, tens *[23]float64) (n, next int)
TEXT ·scanVector(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI   // the next value
	MOVQ dst_len+8(FP), R8
	LEAQ (DI)(R8*8), R8       // the end of dst
	MOVQ text_base+24(FP), SI
	MOVQ end+56(FP), R9
	ADDQ SI, R9               // the end of the line
	ADDQ at+48(FP), SI        // the next field
	MOVQ tens+72(FP), R10
	LEAQ tails<>(SB), R11

	MOVBLZX      sep+64(FP), AX
	VMOVD        AX, X8
	VPBROADCASTB X8, Y8
	MOVBLZX      mark+65(FP), AX
	VMOVD        AX, X9
	VPBROADCASTB X9, Y9
	SPLAT(0x30303030, X10, Y10) // '0'
	SPLAT(0x76767676, X11, Y11) // sets the top bit of a byte that is over 9
	SPLAT(0x010a010a, X12, Y12) // joins digits in pairs
	SPLAT(0x00010064, X13, Y13) // in fours
	SPLAT(0x00012710, X14, Y14) // in eights
	VMOVSD 48(R11), X6
	VMOVSD 56(R11), X7

separators:
	// R15 has a bit for each separator in the next 64 bytes, or 32 near the line's
	// end. Several fields then start without waiting for each other's loads.
	CMPQ      SI, R9
	JAE       done
	VPCMPEQB  (SI), Y8, Y1
	VPMOVMSKB Y1, R15
	LEAQ      32(SI), AX
	CMPQ      AX, R9
	JAE       field
	VPCMPEQB  (AX), Y8, Y1
	VPMOVMSKB Y1, AX
	SHLQ      $32, AX
	ORQ       AX, R15

field:
	CMPQ DI, R8
	JAE  done

	// CX is the field's length, and R12 its end.
	TZCNTQ  R15, CX
	LEAQ    (SI)(CX*1), R12
	CMPQ    R12, R9
	JAE     done
	SHRXQ   CX, R15, R15
	VMOVDQU (SI), Y0

	// R13 is 1 for a minus sign. AX has a bit for each other byte that is no
	// digit: there may be one, the decimal mark.
	XORL      R13, R13
	CMPB      (SI), $0x2d
	SETEQ     R13
	VPSUBB    Y10, Y0, Y1
	VPADDUSB  Y11, Y1, Y1
	VPMOVMSKB Y1, AX
	BZHIQ     CX, AX, AX
	XORL      R13, AX
	VPCMPEQB  Y9, Y0, Y1
	VPMOVMSKB Y1, BX
	ANDNL     AX, BX, BX
	BLSRL     AX, DX
	ORL       DX, BX
	JNE       done

	// BX counts the digits after the mark, and DX those before it. CX counts the
	// digits that stay in place when the mark is squeezed out.
	TZCNTL  AX, DX
	LEAL    -1(CX), R14
	SUBL    DX, R14
	TESTL   AX, AX
	CMOVLNE R14, BX
	CMOVLEQ CX, DX
	MOVL    $16, CX
	CMOVLNE BX, CX
	SUBL    R13, DX

	// There must be 1 to 15 whole digits, and a leading zero must be the only one.
	LEAL  -1(DX), R14
	CMPL  R14, $15
	JAE   done
	XORL  AX, AX
	CMPB  (SI)(R13*1), $0x30
	SETEQ AX
	IMULL AX, R14
	TESTL R14, R14
	JNE   done

	// DX counts all the digits but such a zero.
	SUBL AX, DX
	ADDL BX, DX
	CMPL DX, $16
	JA   done

	// Line the digits up at the right of a vector, and join them into X0.
	VMOVDQU    -17(R12), X0
	VMOVDQU    (R11)(CX*1), X1
	VPBLENDVB  X1, -16(R12), X0, X0
	VPSUBB     X10, X0, X0
	VPAND      (R11)(DX*1), X0, X0
	VPMADDUBSW X12, X0, X0
	VPMADDWD   X13, X0, X0
	VPACKUSDW  X0, X0, X0
	VPMADDWD   X14, X0, X0
	VCVTDQ2PD  X0, X0
	VUNPCKHPD  X0, X0, X1
	VMULSD     X6, X0, X0
	VADDSD     X1, X0, X0

	// Below 2^53 both operands are exact, so the quotient is correctly rounded.
	VUCOMISD X7, X0
	JAE      done
	VDIVSD   (R10)(BX*8), X0, X0
	VMULSD   32(R11)(R13*8), X0, X0
	VMOVSD   X0, (DI)

	ADDQ $8, DI
	LEAQ 1(R12), SI
	SHRQ $1, R15
	JNE  field
	JMP  separators

done:
	SUBQ dst_base+0(FP), DI
	SHRQ $3, DI
	MOVQ DI, n+80(FP)
	SUBQ text_base+24(FP), SI
	MOVQ SI, next+88(FP)
	VZEROUPPER
	RET
