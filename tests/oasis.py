"""Builds made-up reports in the layouts of OASIS, for the tests that import or follow them."""

import io
import zipfile
from datetime import datetime, timedelta, timezone

PRICE_PARTS = {"LMP": "LMP_PRC", "MCE": "LMP_ENE_PRC", "MCC": "LMP_CONG_PRC", "MCL": "LMP_LOSS_PRC"}


def gmt(time: datetime) -> str:
    return time.astimezone(timezone.utc).strftime("%Y-%m-%dT%H:%M:%S-00:00")


def hourly_csv(first: datetime, name_column: str, rows: list[tuple[str, str, str, str, list[float]]]) -> str:
    """Returns a report, last hour first. A row is a name, a data item, a run, a renewable type and its hourly values."""
    lines = [f"{run},{gmt(first + timedelta(hours=hour))},{gmt(first + timedelta(hours=hour + 1))},{name},{item},{kind},{value}\n"
             for name, item, run, kind, values in rows for hour, value in enumerate(values)]
    return f"MARKET_RUN_ID,INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,{name_column},XML_DATA_ITEM,RENEWABLE_TYPE,MW\n" + "".join(reversed(lines))


def parts_of(lmp: float) -> dict[str, float]:
    return {"LMP": lmp, "MCE": round(lmp - 1.50001, 5), "MCC": 1.0, "MCL": 0.50001}


def price_csv(run: str, column: str, minutes: int, prices: list[tuple[str, datetime, float]], parts: str = "LMP MCE MCC MCL") -> str:
    return f"INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_HR,NODE,MARKET_RUN_ID,LMP_TYPE,{column}\n" + "".join(
        f"{gmt(start)},{gmt(start + timedelta(minutes=minutes))},0,{node},{run},{part},{parts_of(lmp)[part]}\n"
        for part in parts.split() for node, start, lmp in prices)


def price_xml(run: str, minutes: int, prices: list[tuple[str, datetime, float]]) -> str:
    rows = "".join(f"<REPORT_DATA><DATA_ITEM>{item}</DATA_ITEM><RESOURCE_NAME>{node}</RESOURCE_NAME>"
                   f"<INTERVAL_START_GMT>{gmt(start)}</INTERVAL_START_GMT><INTERVAL_END_GMT>{gmt(start + timedelta(minutes=minutes))}"
                   f"</INTERVAL_END_GMT><VALUE>{parts_of(lmp)[part]}</VALUE></REPORT_DATA>\n"
                   for node, start, lmp in prices for part, item in PRICE_PARTS.items())
    return (f'<?xml version="1.0"?>\n<OASISReport xmlns="urn:report"><REPORT_ITEM><REPORT_HEADER><MKT_TYPE>{run}</MKT_TYPE></REPORT_HEADER>\n'
            f"{rows}</REPORT_ITEM></OASISReport>")


def error_xml(code: int, text: str) -> str:
    return f'<m:OASISReport xmlns:m="urn:report"><m:ERROR><m:ERR_CODE>{code}</m:ERR_CODE><m:ERR_DESC>{text}</m:ERR_DESC></m:ERROR></m:OASISReport>'


def zipped(*texts: str) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, text in enumerate(texts):
            archive.writestr(f"report{number}.{'xml' if text.startswith('<') else 'csv'}", text)
    return packed.getvalue()
