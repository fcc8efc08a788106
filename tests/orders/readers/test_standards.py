"""A line of a standard message is free of doubt only if it is a new order for pieces."""

import random
from typing import get_args

import pytest
from support.order_formats import FORMATS
from support.order_lines import lines

from railcode import check_text
from railcode.orders.lines import NO_COUNT, Role
from railcode.orders.readers.standards import load_standards

CODE = "SBG25FL-2-K1-1000-N"

# Complete orders for 10 pieces, with the parties, prices and dates that real ones have.
UBL = f"""<Order><UBLVersionID>2.1</UBLVersionID><ID>7001</ID><IssueDate>2026-01-05</IssueDate>
<CopyIndicator>false</CopyIndicator><OrderTypeCode>220</OrderTypeCode><Note>Call first</Note>
<DocumentCurrencyCode>EUR</DocumentCurrencyCode><BuyerCustomerParty><Party>
<EndpointID schemeID="0088">7300010000001</EndpointID><PartyName><Name>Buyer</Name></PartyName>
</Party></BuyerCustomerParty><AnticipatedMonetaryTotal>
<PayableAmount currencyID="EUR">1200</PayableAmount></AnticipatedMonetaryTotal>
<OrderLine><Note>Pack well</Note><LineItem><ID>1</ID><LineStatusCode>NoStatus</LineStatusCode>
<Quantity unitCode="EA">10</Quantity><LineExtensionAmount>1200</LineExtensionAmount>
<Delivery><Quantity unitCode="EA">4</Quantity></Delivery><Delivery><Quantity>6</Quantity></Delivery>
<Price><PriceAmount>120</PriceAmount><BaseQuantity unitCode="C62">1</BaseQuantity></Price>
<Item><PackSizeNumeric>1.0</PackSizeNumeric><Name>Linear guide</Name><SellersItemIdentification>
<ID schemeID="SA">{CODE}</ID></SellersItemIdentification><ClassifiedTaxCategory><ID>S</ID>
</ClassifiedTaxCategory></Item></LineItem></OrderLine></Order>"""

CXML = f"""<cXML payloadID="1" timestamp="2026-01-05"><Header><From><Credential domain="DUNS">
<Identity>1</Identity></Credential></From></Header><Request deploymentMode="production">
<OrderRequest><OrderRequestHeader orderID="7001" type="new" orderType="regular"><Total>
<Money currency="EUR">1200</Money></Total><ShipTo><Address><Name>Buyer</Name></Address></ShipTo>
<Comments>Call first</Comments></OrderRequestHeader>
<ItemOut quantity="10" lineNumber="1" requestedDeliveryDate="2026-02-01"><ItemID>
<SupplierPartID>{CODE}</SupplierPartID></ItemID><ItemDetail><UnitPrice><Money>120</Money>
</UnitPrice><Description>Linear guide</Description><UnitOfMeasure>EA</UnitOfMeasure>
<Classification domain="UNSPSC">31171500</Classification></ItemDetail><Distribution><Accounting>
<Segment id="1" description="Plant"/></Accounting></Distribution><Comments>Pack well</Comments>
<ScheduleLine quantity="4"><UnitOfMeasure>EA</UnitOfMeasure></ScheduleLine>
<ScheduleLine quantity="6"/></ItemOut></OrderRequest></Request></cXML>"""

ORDER_X = f"""<SCRDMCCBDACIOMessageStructure><ExchangedDocumentContext><TestIndicator>
<Indicator>false</Indicator></TestIndicator></ExchangedDocumentContext><ExchangedDocument>
<ID>7001</ID><TypeCode>220</TypeCode><PurposeCode>9</PurposeCode><IncludedNote>
<Content>Call first</Content></IncludedNote></ExchangedDocument><SupplyChainTradeTransaction>
<IncludedSupplyChainTradeLineItem><AssociatedDocumentLineDocument><LineID>1</LineID><IncludedNote>
<Content>Pack well</Content><SubjectCode>AAI</SubjectCode></IncludedNote>
</AssociatedDocumentLineDocument><SpecifiedTradeProduct><SellerAssignedID>{CODE}</SellerAssignedID>
<Name>Linear guide</Name></SpecifiedTradeProduct><SpecifiedLineTradeAgreement>
<NetPriceProductTradePrice><BasisQuantity unitCode="C62">1</BasisQuantity>
</NetPriceProductTradePrice></SpecifiedLineTradeAgreement><SpecifiedLineTradeDelivery>
<RequestedQuantity unitCode="EA">10</RequestedQuantity></SpecifiedLineTradeDelivery>
</IncludedSupplyChainTradeLineItem><ApplicableHeaderTradeAgreement><BuyerTradeParty>
<Name>Buyer</Name></BuyerTradeParty></ApplicableHeaderTradeAgreement></SupplyChainTradeTransaction>
</SCRDMCCBDACIOMessageStructure>"""

OPENTRANS = f"""<ORDER version="2.1" type="standard"><ORDER_HEADER><ORDER_INFO>
<ORDER_ID>7001</ORDER_ID><ORDER_DATE>2026-01-05</ORDER_DATE><PARTIES><PARTY><PARTY_ID>1</PARTY_ID>
</PARTY></PARTIES><REMARKS type="general">Call first</REMARKS></ORDER_INFO></ORDER_HEADER>
<ORDER_ITEM_LIST><ORDER_ITEM><LINE_ITEM_ID>1</LINE_ITEM_ID><PRODUCT_ID>
<SUPPLIER_PID>{CODE}</SUPPLIER_PID><DESCRIPTION_SHORT>Linear guide</DESCRIPTION_SHORT></PRODUCT_ID>
<QUANTITY>10</QUANTITY><ORDER_UNIT>EA</ORDER_UNIT><PRODUCT_PRICE_FIX>
<PRICE_AMOUNT>120</PRICE_AMOUNT></PRODUCT_PRICE_FIX><REMARKS>Pack well</REMARKS></ORDER_ITEM>
</ORDER_ITEM_LIST><ORDER_SUMMARY><TOTAL_ITEM_NUM>1</TOTAL_ITEM_NUM></ORDER_SUMMARY></ORDER>"""

IDOC = f"""<IDOC BEGIN="1"><EDI_DC40><MESTYP>ORDERS</MESTYP></EDI_DC40><E1EDK01>
<CURCY>EUR</CURCY></E1EDK01><E1EDKA1><PARVW>AG</PARVW></E1EDKA1><E1EDKA1><PARVW>LF</PARVW></E1EDKA1>
<E1EDKT1><TDID>F01</TDID><E1EDKT2><TDLINE>Call first</TDLINE></E1EDKT2></E1EDKT1>
<E1EDP01><POSEX>00010</POSEX><ACTION>001</ACTION><PSTYP>0</PSTYP><MENGE>10</MENGE><MENEE>EA</MENEE>
<PMENE>PCE</PMENE><UEPOS>000000</UEPOS><E1EDP20><WMENG>4.000</WMENG></E1EDP20><E1EDP20>
<WMENG>6.000</WMENG></E1EDP20><E1EDP19><QUALF>002</QUALF><IDTNR>{CODE}</IDTNR>
<KTEXT>Linear guide</KTEXT></E1EDP19><E1EDPT1><TDID>F01</TDID><E1EDPT2><TDLINE>Pack well</TDLINE>
</E1EDPT2></E1EDPT1></E1EDP01><E1EDS01><SUMID>002</SUMID></E1EDS01></IDOC>"""

FLAT_IDOC = f"{'EDI_DC40  1000000000000000017':38} {'ORDERS05':60}{'ORDERS':30}\n" + "".join(
    f"{name:30}100{17:016}{number:06}{parent:06}02{data}\n"
    for number, (name, parent, data) in enumerate(
        [
            ("E2EDK01005", 0, "000 EUR"),
            ("E2EDKT2001", 0, "Call first"),
            ("E2EDP01008", 0, f"{'000010' + '0010 ' + '10'.ljust(15) + 'EA':184}000000"),
            ("E2EDP20", 3, f"{'4.000':30}20260201"),
            ("E2EDP20", 3, f"{'6.000':30}20260301"),
            ("E2EDP19003", 3, f"002{CODE:35}Linear guide"),
            ("E2EDPT2001", 3, "Pack well"),
        ],
        start=1,
    )
)

EDIFACT = (
    "UNB+UNOC:3+BUYER+SELLER+260105:0900+1'UNH+1+ORDERS:D:96A:UN:EAN008'BGM+220+7001+9'"
    "DTM+137:20260105:102'FTX+AAI+++Call first'NAD+BY+4012345000009::9'CUX+2:EUR:9'"
    f"LIN+1++{CODE}:SA'PIA+1+77:IN'IMD+F++:::Linear guide'QTY+21:10:EA'FTX+AAI+++Pack well'"
    "PRI+AAA:120.00'RFF+LI:4711'SCC+1'QTY+21:4'DTM+2:20260201:102'SCC+1'QTY+21:6'"
    "UNS+S'CNT+2:1'UNT+20+1'UNZ+1+1'"
)

X12 = (
    f"ISA*00*{'':10}*00*{'':10}*ZZ*{'A':15}*ZZ*{'B':15}*260105*0900*U*00401*000000001*0*P*>~"
    "GS*PO*BUYER*SELLER*20260105*0900*1*X*004010~ST*850*0001~BEG*00*SA*7001**20260105~"
    f"MSG*Call first~N1*ST*Buyer*92*0001~PO1*1*10*EA*120.00*PE*VP*{CODE}*MF*SBC Linear~"
    "PID*F****Linear guide~PO4*1~MSG*Pack well~SCH*4*EA***002*20260201~SCH*6*EA***002*20260301~"
    "CTT*1~SE*12*0001~GE*1*1~IEA*1*000000001~"
)
ORDERS = {
    "UBL": UBL,
    "cXML": CXML,
    "Order-X": ORDER_X,
    "openTRANS": OPENTRANS,
    "IDoc": IDOC,
    "flat IDoc": FLAT_IDOC,
    "EDIFACT": EDIFACT,
    "X12": X12,
}


def changed(name, old, new):
    assert old in ORDERS[name]
    return ORDERS[name].replace(old, new)


def item(content):
    (found,) = (line for line in lines(content) if CODE in line.cells)
    return found


def with_role(line, role):
    return [cell for cell, own in zip(line.cells, line.roles, strict=True) if own == role]


def doubts(line):
    return "; ".join(map(str, line.doubts))


@pytest.mark.parametrize("name", ORDERS)
def test_an_ordinary_order_has_no_doubt_and_a_role_for_every_cell(name):
    read, line = lines(ORDERS[name]), item(ORDERS[name])
    assert (line.number, line.quantity, line.marks) == (1, "10", None)
    assert [doubts(each) for each in read if each.doubts] == []
    assert [cell for each in read for cell in with_role(each, "unknown")] == []
    remarks = [cell for each in read for cell in with_role(each, "remark")]
    assert remarks == ["Call first", "Pack well"]
    found = [with_role(line, role) for role in ("item", "description", "unit")]
    assert found == [[CODE], ["Linear guide"], ["EA"]]


@pytest.mark.parametrize(
    "name", ["ubl", "cxml", "idoc-xml", "opentrans", "edifact", "x12", "flat-idoc"]
)
def test_the_orders_that_other_tests_write_are_ordinary(name):
    read = lines(FORMATS[name]([(CODE, 4, "X axis")], random.Random(name)))
    assert all(line.roles and "unknown" not in line.roles and not line.doubts for line in read)


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("UBL", "Order>", "OrderResponse>", "document is OrderResponse"),
        ("UBL", ">false<", ">true<", "Order/CopyIndicator is true"),
        ("UBL", ">220<", ">227<", "Order/OrderTypeCode is 227"),
        ("UBL", "NoStatus", "Revised", "LineItem/LineStatusCode is Revised"),
        ("UBL", ">1.0<", ">5<", "Item/PackSizeNumeric is 5"),
        ("UBL", ">6<", ">7<", "the deliveries in Delivery/Quantity"),
        ("UBL", 'unitCode="EA">4', 'unitCode="BX">4', "the deliveries in Delivery/Quantity"),
        ("cXML", "production", "test", "Request/deploymentMode is test"),
        ("cXML", 'type="new"', 'type="update"', "OrderRequestHeader/type is update"),
        ("cXML", "regular", "blanket", "OrderRequestHeader/orderType is blanket"),
        ("cXML", "<ItemOut ", '<ItemOut operation="block" ', "ItemOut/operation is block"),
        ("cXML", "<ItemOut ", '<ItemOut isReturn="yes" ', "ItemOut/isReturn is yes"),
        ("cXML", "<ItemOut ", '<ItemOut parentLineNumber="3" ', "a part of another line"),
        ("cXML", '"6"', '"16"', "the deliveries in ScheduleLine/quantity"),
        ("Order-X", ">220<", ">230<", "ExchangedDocument/TypeCode is 230"),
        ("Order-X", "<TypeCode>220</TypeCode>", "", "has no ExchangedDocument/TypeCode"),
        ("Order-X", ">9<", ">7<", "ExchangedDocument/PurposeCode is 7"),
        ("Order-X", ">false<", ">true<", "TestIndicator/Indicator is true"),
        ("openTRANS", "standard", "consignment", "ORDER/type is consignment"),
        ("IDoc", ">ORDERS<", ">ORDRSP<", "EDI_DC40/MESTYP is ORDRSP"),
        ("IDoc", "<MESTYP>ORDERS</MESTYP>", "", "has no EDI_DC40/MESTYP"),
        ("IDoc", ">001<", ">005<", "E1EDP01/ACTION is 005"),
        ("IDoc", ">000000<", ">000010<", "E1EDP01/UEPOS makes it a part"),
        ("flat IDoc", " ORDERS05", "XORDERS05", "EDI_DC40/TEST is X"),
        ("flat IDoc", "ORDERS ", "ORDCHG ", "EDI_DC40/MESTYP is ORDCHG"),
        ("flat IDoc", " 000000\n", " 000010\n", "E1EDP01/UEPOS makes it a part"),
        ("flat IDoc", "6.000", "7.000", "the deliveries in E1EDP20/WMENG"),
        ("EDIFACT", "0900+1'", "0900+1++++++1'", "UNB/11 is 1"),
        ("EDIFACT", "ORDERS", "DELFOR", "UNH/2 is DELFOR"),
        ("EDIFACT", "BGM+220+7001+9'", "", "has no BGM/1"),
        ("EDIFACT", "7001+9", "7001+31", "BGM/3 is 31"),
        ("EDIFACT", "LIN+1+", "LIN+1+3", "LIN/2 is 3"),
        ("EDIFACT", ":SA'", ":SA+1:2'", "LIN/4 makes it a part"),
        ("EDIFACT", "PIA+1", "PIA+3", "PIA/1 is 3"),
        ("EDIFACT", "PRI", "QTY+59:6'PRI", "QTY+59 is 6"),
        ("EDIFACT", "PRI", "QTY+192:1'PRI", "QTY/1 is 192"),
        ("EDIFACT", "PRI", "QTY+21:3'PRI", "two quantities, 10 and 3"),
        ("EDIFACT", "PRI", "QVR+-4:21'PRI", "a segment QVR"),
        ("EDIFACT", "SCC+1", "SCC+4", "SCC/1 is 4"),
        ("EDIFACT", "SCC+1", "SCC+1++W", "SCC/3 is W"),
        ("EDIFACT", "21:6", "21:7", "the deliveries in SCC"),
        ("X12", "*P*>", "*T*>", "ISA15 is T"),
        ("X12", "ST*850", "ST*855", "ST01 is 855"),
        ("X12", "BEG*00", "BEG*07", "BEG01 is 07"),
        ("X12", "*SA*", "*BE*", "BEG02 is BE"),
        ("X12", "PO4*1", "PO4*12", "PO401 is 12"),
        ("X12", "*EA*", "*ST*", "PO103 is ST"),
        ("X12", "*MF*", "*SR*", "PO109 names another item"),
        ("X12", "SCH*6", "SCH*5", "the deliveries in SCH"),
        ("X12", "CTT", "SDQ*EA*92*0001*4*0002*7~CTT", "the deliveries in SDQ"),
    ],
)
def test_any_other_value_is_a_doubt_that_names_it(name, old, new, said):
    line = item(changed(name, old, new))
    assert said in doubts(line)
    assert (line.quantity, line.marks) == ("10", None)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("UBL", "NoStatus", "Cancelled"),
        ("UBL", "NoStatus", "2"),
        ("cXML", 'type="new"', 'type="delete"'),
        ("cXML", "<ItemOut ", '<ItemOut operation="delete" '),
        ("Order-X", ">9<", ">1<"),
        ("Order-X", "</LineID>", "</LineID><LineStatusCode>2</LineStatusCode>"),
        ("IDoc", "<CURCY>", "<ACTION>001</ACTION><CURCY>"),
        ("flat IDoc", "000 EUR", "001 EUR"),
        ("flat IDoc", "0010 ", "0030 "),
        ("EDIFACT", "7001+9", "7001+1"),
        ("X12", "BEG*00", "BEG*01"),
        ("X12", "BEG*00", "BCH*01"),
    ],
)
def test_a_deleted_line_and_a_cancelled_order_are_struck_out(name, old, new):
    content = changed(name, old, new)
    line = item(content)
    assert [mark.struck for mark in line.marks.values()] == [((0, len(c)),) for c in line.cells]
    assert "which cancels it" in doubts(line)
    (code,) = check_text(content)
    assert "struck-out" in [each.rule for each in code.diagnostics]


def test_a_cancellation_with_no_lines_is_struck_out():
    note = f"<CancellationNote>{CODE}</CancellationNote>"
    line = item(f"<OrderCancellation><ID>1</ID>{note}</OrderCancellation>")
    assert line.marks and doubts(line) == "document is OrderCancellation, which cancels it"


@pytest.mark.parametrize(
    "content",
    [
        UBL.replace("Order>", "RequestForQuotation>").replace("OrderL", "RequestForQuotationL"),
        CXML.replace("OrderRequest", "QuoteRequest").replace("ItemOut", "QuoteItemOut"),
        EDIFACT.replace("ORDERS", "REQOTE").replace("BGM+220", "BGM+311"),
        X12.replace("ST*850", "ST*840").replace("BEG*00*SA", "BQT*00"),
    ],
    ids=["UBL", "cXML", "EDIFACT", "X12"],
)
def test_a_request_for_quotation_counts_as_a_new_order(content):
    assert (item(content).quantity, doubts(item(content))) == ("10", "")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("UBL", '<Quantity unitCode="EA">10</Quantity>', ""),
        ("IDoc", "<MENGE>10</MENGE>", ""),
        ("EDIFACT", "QTY+21:10:EA'", ""),
        ("X12", "PO1*1*10*EA", "PO1*1**"),
    ],
)
def test_a_line_with_no_total_has_the_sum_of_its_deliveries(name, old, new):
    line = item(changed(name, old, new))
    assert (float(line.quantity), doubts(line)) == (4 + 6, "")


def test_deliveries_in_metres_are_no_count():
    line = item(changed("EDIFACT", "QTY+21:10:EA'", "").replace("21:6", "21:6:MTR"))
    assert (line.quantity, with_role(line, "unit")) == (NO_COUNT, ["MTR"])


@pytest.mark.parametrize(
    ("change", "quantity"),
    [("QD*10*6", "6"), ("QI*10*14", "14"), ("QI*10*4", "10"), ("PC*10*6", "10"), ("AI**3", "3")],
)
def test_the_quantity_after_an_x12_change(change, quantity):
    line = item(f"ST*860*1~BCH*04*SA*7001~POC*1*{change}*EA*120**VP*{CODE}~SE*4*1~")
    assert line.quantity == quantity
    assert f"POC02 is {change[:2]}" in doubts(line)


@pytest.mark.parametrize(
    ("unit", "quantity", "is_in_doubt"), [("EA>1>1", "2", False), ("EA>>12", "24", True)]
)
def test_a_composite_unit(unit, quantity, is_in_doubt):
    line = item(f"ST*850*1~BEG*00*SA*7001~PO1*1*2*{unit}***VP*{CODE}~SE*4*1~")
    assert (line.quantity, bool(line.doubts)) == (quantity, is_in_doubt)
    assert with_role(line, "unit") == ["EA"]


@pytest.mark.parametrize(
    "content",
    [
        "<Order><OrderLine><LineItem><ID>1</ID><SubLineItem><Quantity>2</Quantity><Item>"
        f"<Name>{CODE}</Name></Item></SubLineItem></LineItem></OrderLine></Order>",
        f"ST*850*1~BEG*00*SA*7001~PO1*1*3*EA~SLN*1**I*2*EA****VP*{CODE}~SE*5*1~",
    ],
    ids=["UBL", "X12"],
)
def test_a_component_is_in_doubt(content):
    assert "makes it a part of another line" in doubts(item(content))


def test_a_substitute_is_not_the_ordered_item():
    other = "<Quantity unitCode='BX'>1</Quantity><Item><Name>RC30</Name></Item>"
    tag = "BuyerProposedSubstituteLineItem"
    line = item(changed("UBL", "</OrderLine>", f"<{tag}>{other}</{tag}></OrderLine>"))
    assert (with_role(line, "status"), with_role(line, "unit")) == (["1", "RC30"], ["EA"])
    assert "names another item" in doubts(line)
    assert with_role(item(changed("EDIFACT", "PIA+1+77", "PIA+4+RC30")), "status") == ["RC30"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("UBL", "<Price>", "<Hold>until May</Hold><Price>"),
        ("cXML", "<ItemOut ", '<ItemOut hold="until May" '),
        ("IDoc", "<E1EDP19>", "<Z1HOLD><TEXT>until May</TEXT></Z1HOLD><E1EDP19>"),
        ("EDIFACT", "PRI", "STS+until May'PRI"),
        ("X12", "*MF*SBC Linear", "*ZZ*until May"),
    ],
)
def test_an_element_that_is_not_known_has_no_role(name, old, new):
    assert with_role(item(changed(name, old, new)), "unknown") == ["until May"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("UBL", "Order>", "OrderChange>"),
        ("cXML", 'type="new"', 'type="delete"'),
        ("IDoc", ">ORDERS<", ">ORDRSP<"),
        ("flat IDoc", "000 EUR", "001 EUR"),
        ("EDIFACT", "0900+1'", "0900+1++++++1'"),
        ("X12", "BEG*00", "BEG*01"),
    ],
)
def test_each_message_has_its_own_table_and_doubts(name, old, new):
    content = ORDERS[name] + changed(name, old, new) + ORDERS[name]
    read = lines(f"<Batch>{content}</Batch>" if content.startswith("<") else content)
    items = [line for line in read if CODE in line.cells]
    tables = [line.table for line in items]
    assert [bool(line.doubts) for line in items] == [False, True, False]
    assert len(set(tables)) == 3
    assert [line.table for line in read if "Call first" in line.cells] == tables


def test_a_test_flag_holds_for_every_message_of_its_interchange():
    message = X12[X12.index("ST*850") : X12.index("GE*")]
    read = lines(changed("X12", "*P*>", "*T*>").replace(message, message * 2))
    assert ["ISA15 is T" in doubts(line) for line in read if CODE in line.cells] == [True, True]


def test_the_tables_name_only_roles_that_exist():
    assert {role for each in load_standards().values() for role in each.roles} < set(get_args(Role))
