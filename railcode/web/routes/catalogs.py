"""Routes that describe the server's catalogs, and their rules and symbols."""

from fastapi import Request
from starlette.exceptions import HTTPException

from railcode.checking.explanations import RuleInWords, SymbolInWords, explain_rules, explain_symbol
from railcode.diagnostics import Frozen
from railcode.messages import msg
from railcode.web.bodies import LOCALE_IN_QUERY, CatalogName
from railcode.web.routing import create_api_router, get_service

api = create_api_router()


class Rules(Frozen):
    """Every rule of a catalog."""

    rules: tuple[RuleInWords, ...]


class Meanings(Frozen):
    """Each meaning of a symbol, or each symbol of a field."""

    meanings: tuple[SymbolInWords, ...]


class CatalogInfo(Frozen):
    """One catalog: its name, its title, the catalog that it extends, and its block models."""

    name: str
    title: str
    extends: str | None
    models: tuple[str, ...]


class Catalogs(Frozen):
    """The server's catalogs. The first is the default."""

    catalogs: tuple[CatalogInfo, ...]


@api.get("/rules", dependencies=LOCALE_IN_QUERY)
async def rules(request: Request, catalog: CatalogName = None) -> Rules:
    """List every rule with its reason and examples."""
    return Rules(rules=tuple(explain_rules(get_service(request).get_catalog(catalog))))


@api.get("/rules/{rule}", responses={404: {}}, dependencies=LOCALE_IN_QUERY)
async def rule(request: Request, rule: str, catalog: CatalogName = None) -> RuleInWords:
    """Give one rule, by its id, with its reason and examples."""
    for each in explain_rules(get_service(request).get_catalog(catalog)):
        if each.rule == rule:
            return each
    raise HTTPException(404, str(msg("no such rule; /v1/rules lists them")))


@api.get("/symbols/{symbol}", responses={404: {}}, dependencies=LOCALE_IN_QUERY)
def symbol(request: Request, symbol: str, catalog: CatalogName = None) -> Meanings:
    """Give each meaning of a symbol such as K3, or each symbol of a field such as preload."""
    if found := explain_symbol(symbol, get_service(request).get_catalog(catalog)):
        return Meanings(meanings=tuple(found))
    raise HTTPException(404, str(msg("no such symbol")))


@api.get("/catalogs", dependencies=LOCALE_IN_QUERY)
async def catalogs(request: Request) -> Catalogs:
    """List the catalogs that this server was started with."""
    return Catalogs(
        catalogs=tuple(
            CatalogInfo(
                name=each.name,
                title=str(each.worded_title),
                extends=each.base.name if each.base else None,
                models=tuple(block.model for block in each.blocks),
            )
            for each in get_service(request).catalogs.values()
        )
    )
