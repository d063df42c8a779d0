package parquetfile

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// converter returns the function that reads values of a type. They are not null.
func converter(t parquet.Type) func(parquet.Value) frame.Value {
	if t.LogicalType() == nil {
		return physical
	}
	switch logical := t.LogicalType().Value.(type) {
	case *format.DecimalType:
		return func(v parquet.Value) frame.Value { return decimal(v, logical.Scale) }
	case *format.DateType:
		return dates(frame.Clock{Unit: frame.Day})
	case *format.TimestampType:
		return dates(frame.Clock{Unit: seconds(logical.Unit), WithTime: true})
	case *format.UUIDType:
		return func(v parquet.Value) frame.Value { return frame.Text(uuid(v.ByteArray())) }
	case *format.IntType:
		if !logical.IsSigned {
			return unsigned
		}
	}
	return physical
}

func physical(v parquet.Value) frame.Value {
	switch v.Kind() {
	case parquet.Boolean:
		if v.Boolean() {
			return frame.Text("TRUE")
		}
		return frame.Text("FALSE")
	case parquet.Int32, parquet.Int64:
		if n := integer(v); n > exactWhole || n < -exactWhole {
			return frame.Text(strconv.FormatInt(n, 10))
		}
		return frame.Value{Number: float64(integer(v))}
	case parquet.Int96: // Impala's and Spark's times: nanoseconds, and then the Julian day
		const julian1970 = 2440588
		parts := v.Int96()
		nanoseconds := float64(uint64(parts[1])<<32 | uint64(parts[0]))
		return frame.Clock{Unit: 1, WithTime: true}.Value((float64(parts[2])-julian1970)*frame.Day + nanoseconds/1e9)
	case parquet.Float:
		return frame.Value{Number: float64(v.Float())}
	case parquet.Double:
		return frame.Value{Number: v.Double()}
	}
	return frame.Text(string(v.ByteArray()))
}

// Past exactWhole, a number is kept as text, since it may be an ID.
const exactWhole = 1 << 53

func integer(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func unsigned(v parquet.Value) frame.Value {
	n := v.Uint64()
	if v.Kind() == parquet.Int32 {
		n = uint64(v.Uint32())
	}
	if n > exactWhole {
		return frame.Text(strconv.FormatUint(n, 10))
	}
	return frame.Value{Number: float64(n)}
}

func dates(clock frame.Clock) func(parquet.Value) frame.Value {
	return func(v parquet.Value) frame.Value { return clock.Value(float64(integer(v))) }
}

func seconds(unit format.TimeUnit) float64 {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return 1e-3
	case *format.MicroSeconds:
		return 1e-6
	}
	return 1e-9
}

func decimal(v parquet.Value, scale int32) frame.Value {
	digits := big.NewInt(integer(v))
	if v.Kind() == parquet.ByteArray || v.Kind() == parquet.FixedLenByteArray { // two's complement, highest byte first
		field := v.ByteArray()
		if digits.SetBytes(field); len(field) > 0 && field[0] >= 0x80 {
			digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(field))))
		}
	}
	x, _ := strconv.ParseFloat(fmt.Sprintf("%se%d", digits, -int(scale)), 64) // an overflow gives ±Inf
	return frame.Value{Number: x}
}

func uuid(field []byte) string {
	h := hex.EncodeToString(field)
	return h[:8] + "-" + h[8:12] + "-" + h[12:16] + "-" + h[16:20] + "-" + h[20:]
}

// half reads an IEEE 754 number of 16 bits.
func half(v parquet.Value) frame.Value {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		return frame.Missing
	}
	return frame.Value{Number: math.Copysign(x, float64(int16(bits)))}
}
