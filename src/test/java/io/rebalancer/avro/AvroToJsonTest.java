package io.rebalancer.avro;

import static io.rebalancer.testing.AvroRecords.frame;
import static io.rebalancer.testing.AvroRecords.recordOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.json.PriceJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.testing.AvroRecords;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvroToJsonTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'float'                                                   | 12.3                | 12.3
          'float'                                                   | 0.0001              | 0.0001
          'double'                                                  | 100                 | 100
          'double'                                                  | 12345678.9          | 12345678.9
          'double'                                                  | 1e-300              | 1.0E-300
          'long'                                                    | 1772443800000       | 1772443800000
          ['null','string']                                         | {'string':'é'}      | 'é'
          ['null','string']                                         | null                | null
          ['int','boolean']                                         | {'boolean':true}    | true
          {'type':'enum','name':'E','symbols':['BUY','SELL']}       | 'SELL'              | 'SELL'
          {'type':'map','values':['null','float']}                  | {'A':{'float':0.1}} | {'A':0.1}
          {'type':'array','items':'int'}                            | [1,2]               | [1,2]
          {'type':'int','logicalType':'date'}                       | 20514               | '2026-03-02'
          {'type':'long','logicalType':'timestamp-millis'}          | 1772443800001       | '2026-03-02T09:30:00.001Z'
          {'type':'long','logicalType':'timestamp-micros'}          | 1772443800000002    | '2026-03-02T09:30:00.000002Z'
          {'type':'long','logicalType':'timestamp-nanos'}           | 1772443800000000003 | '2026-03-02T09:30:00.000000003Z'
          {'type':'long','logicalType':'local-timestamp-micros'}    | 1772443800000000    | '2026-03-02T09:30:00Z'
          {'type':'bytes','logicalType':'decimal','precision':9,'scale':3}                      | '09'  | 12.345
          {'type':'bytes','logicalType':'decimal','precision':9}                                | 'd'   | 100
          {'type':'fixed','name':'F','size':2,'logicalType':'decimal','precision':4,'scale':2}  | 'ÿj'  | -1.5
          {'type':'bytes','logicalType':'big-decimal'}                       | '\\u000409\\u0004' | 123.45
          {'type':'fixed','name':'F','size':16,'logicalType':'uuid'}         | '0123456789012345' | '30313233-3435-3637-3839-303132333435'
          'bytes'                                                            | 'A'                | {'bytes':'QQ=='}
          """)
  void shouldGiveEachTypeItsJsonForm(String type, String value, String json) {
    Schema schema = field(type);

    assertThat(convert(schema, AvroRecords.write(7, schema, "{'x':" + value + "}")))
        .isEqualTo("{'x':" + json + "}");
  }

  @Test
  void shouldGiveTheSameJsonWhenAnOptionalFieldIsAdded() {
    Schema schema =
        recordOf("{'name':'x','type':'int'}, {'name':'y','type':['null','int'],'default':null}");

    assertThat(convert(schema, AvroRecords.write(7, schema, "{'x':1,'y':null}")))
        .isEqualTo("{'x':1}");
  }

  @Test
  void shouldReadAnArrayInSeveralBlocksWithTheirSizes() {
    assertThat(convert(field("{'type':'array','items':'int'}"), framed("03040204020600")))
        .isEqualTo("{'x':[1,2,3]}");
  }

  @Test
  void shouldLetTheJsonReaderNameThePriceThatIsNotANumber() {
    Schema schema = recordOf("{'name':'symbol','type':'string'}, {'name':'price','type':'float'}");
    byte[] json = AvroToJson.convert(schema, framed("02410000c07f"));

    assertThatThrownBy(() -> PriceJson.read(json, 0, 0)).hasMessageContaining("price.price is NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'double'                                                   | 0000                   | ends too soon
          'long'                                                     | ``                     | ends too soon
          'string'                                                   | feffffff0f41           | ends too soon
          'string'                                                   | 01                     | a length is -1
          'string'                                                   | 02ff                   | not UTF-8
          'int'                                                      | 020000                 | 2 bytes follow its end
          'boolean'                                                  | 07                     | a boolean is 7
          ['null','int']                                             | 04                     | choice 2
          {'type':'enum','name':'E','symbols':['A']}                 | 01                     | choice -1
          {'type':'fixed','name':'F','size':2000000000}              | 00                     | ends too soon
          {'type':'array','items':'null'}                            | feffffffffffffff7f     | far more values
          {'type':'array','items':'null'}                            | ffffffffffffffffff0100 | far more values
          {'type':'map','values':'double'}                           | feffffff0f             | ends too soon
          'Sent'                                                     | ``                     | nested deeper
          {'type':'bytes','logicalType':'decimal','precision':9}     | 00                     | a decimal has 0 bytes
          {'type':'bytes','logicalType':'big-decimal'}               | 0e0201feffffff0f       | a scale of 2147483647
          """)
  void shouldNameTheFaultOfADamagedPayload(String type, String payload, String fault) {
    assertThatThrownBy(() -> convert(field(type), framed(payload)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("schema 7 (Sent)", fault);
  }

  @Test
  void shouldStopWhenLongNamesMakeTheJsonTooLarge() {
    Schema schema =
        field(
            "{'type':'array','items':{'type':'record','name':'R','fields':[{'name':'%s','type':'null'}]}}"
                .formatted("n".repeat(30_000)));

    assertThatThrownBy(() -> convert(schema, framed("880e00")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("16 MiB");
  }

  @Test
  void shouldReadOrRejectWhenAnyByteIsChanged() {
    DocumentSchema allocation = DocumentSchema.of("allocation");
    byte[] whole = allocation.toAvro(7, DocumentSchemaTest.ALLOCATION.getBytes(UTF_8));
    Random random = new Random(1);
    int rejected = 0;
    for (int i = 0; i < 5_000; i++) {
      byte[] damaged = Arrays.copyOf(whole, i % 4 == 0 ? 6 + i % whole.length : whole.length);
      damaged[5 + random.nextInt(damaged.length - 5)] = (byte) random.nextInt();
      try {
        assertThat(convert(allocation.schema(), damaged)).endsWith("}");
      } catch (InvalidInputException expected) {
        rejected++;
      }
    }

    assertThat(rejected).isBetween(1_000, 4_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16BE", "UTF-32BE"})
  void shouldNotTakeJsonForTheWireFormatWhateverItsEncoding(String encoding) {
    for (String json : new String[] {"{\"price\": 1}", "\n {\"price\": 1}\n"}) {
      assertThat(WireFormat.matches(json.getBytes(Charset.forName(encoding)))).isFalse();
    }
    // This id has the bytes of an opening bracket in UTF-32.
    assertThat(WireFormat.matches(frame(0x7B00, new byte[7]))).isTrue();
  }

  private static Schema field(String type) {
    return recordOf("{'name':'x','type':" + type + "}");
  }

  private static byte[] framed(String hex) {
    return frame(7, HexFormat.of().parseHex(hex));
  }

  private static String convert(Schema schema, byte[] framed) {
    return new String(AvroToJson.convert(schema, framed), UTF_8).replace('"', '\'');
  }
}
