package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// trailer is the footer's length and the closing PAR1.
const trailer = 8

var errEncrypted = frame.Unsupported{What: "an encrypted Parquet file", Advice: "save it without encryption"}

// footer is the part of a file's metadata that is needed. Unlike the library's, it lets a key have no value, as the format does.
type footer struct {
	Version   int32                              `thrift:"1,required"`
	Schema    thrift.Slice[format.SchemaElement] `thrift:"2,required"`
	NumRows   int64                              `thrift:"3,required"`
	RowGroups thrift.Slice[format.RowGroup]      `thrift:"4,required"`
	Notes     []struct {
		Key   string `thrift:"1,required"`
		Value string `thrift:"2,optional"`
	} `thrift:"5,optional"`
	Encryption format.EncryptionAlgorithm `thrift:"8,optional"`
}

func open(content []byte) (*parquet.File, error) {
	if bytes.HasPrefix(content, []byte("PARE")) {
		return nil, errEncrypted
	}
	// The library would allocate whatever length the last bytes give.
	c := frame.Cursor{Data: content}
	length := c.UintAt(content, len(content)-trailer, 4)
	start := len(content) - trailer - length
	stored := c.Slice(content, start, length)
	if c.Err != nil || !bytes.HasSuffix(content, []byte("PAR1")) {
		return nil, errors.New("its footer is missing")
	}
	file, err := openWhole(content)
	if err == nil {
		return file, nil
	}
	var f footer
	protocol := &thrift.CompactProtocol{}
	if thrift.NewDecoder(protocol.NewReaderFromBytes(stored)).Decode(&f) != nil {
		return nil, err
	}
	if f.Encryption.Value != nil {
		return nil, errEncrypted
	}
	mended := format.FileMetaData{Version: f.Version, Schema: f.Schema, NumRows: f.NumRows, RowGroups: f.RowGroups}
	for _, note := range f.Notes {
		mended.KeyValueMetadata = append(mended.KeyValueMetadata, format.KeyValue{Key: note.Key, Value: note.Value})
	}
	if _, missing := errors.AsType[*thrift.MissingField](err); !missing {
		return nil, err
	}
	if stored, err = thrift.Marshal(protocol, &mended); err != nil {
		return nil, err
	}
	return openWhole(slices.Concat(content[:start], stored, binary.LittleEndian.AppendUint32(nil, uint32(len(stored))), []byte("PAR1")))
}

func openWhole(content []byte) (*parquet.File, error) {
	return parquet.OpenFile(bytes.NewReader(content), int64(len(content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
}

// checkCodec refuses the two kinds of compression that the library lacks.
func checkCodec(codec format.CompressionCodec) error {
	name, lacking := map[format.CompressionCodec]string{format.Lz4: "the legacy LZ4 codec", format.LZO: "LZO"}[codec]
	if !lacking {
		return nil
	}
	return frame.Unsupported{What: "a Parquet file compressed with " + name, Advice: "save it with snappy, zstd or gzip"}
}
