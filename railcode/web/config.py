"""A server's settings, and the catalogs, brand and workers that each process loads from them."""

import os
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator

from railcode.catalog import Catalog, resolve_catalog
from railcode.diagnostics import Frozen, InputError, SettingsError, WrongKey
from railcode.documents.page_setup import PageSetup
from railcode.languages import closest_language, languages, locale_for
from railcode.messages import Locale, all_of, msg
from railcode.web import addresses
from railcode.web.price_file import PriceFile
from railcode.web.workers import WorkerQueue

API_KEY_VARIABLE = "RAILCODE_API_KEY"
CONFIG_VARIABLE = "RAILCODE_SERVER_CONFIG"  # how `serve` hands its options to worker processes


class ServerConfig(Frozen):
    """The options that a server is started with. The first catalog is the default."""

    catalogs: tuple[str, ...] = ("sbc", "rollco")
    allow_joints: bool = False
    brand: str | None = None
    templates: str | None = None
    prices: str | None = None
    render_processes: int = 2
    queue: int = 16
    root_path: Annotated[str, AfterValidator(addresses.normalize_root_path)] = ""
    cors_origins: tuple[Annotated[str, AfterValidator(addresses.normalize_origin)], ...] = ()
    allowed_hosts: tuple[Annotated[str, AfterValidator(addresses.normalize_host)], ...] = ()

    @classmethod
    def from_environment(cls) -> "ServerConfig":
        """Read the config that `railcode serve` stored in the environment, or use the defaults."""
        if CONFIG_VARIABLE in os.environ:
            return cls.model_validate_json(os.environ[CONFIG_VARIABLE])
        return cls(prices=os.environ.get("RAILCODE_PRICES"))


@dataclass
class Service:
    """What all requests in one server process share: the config, catalogs, brand and workers."""

    config: ServerConfig
    catalogs: dict[str, Catalog]
    page_setup: PageSetup
    workers: WorkerQueue
    price_file: PriceFile | None = None

    @classmethod
    def load(cls, config: ServerConfig) -> "Service":
        """Load the config's catalogs, brand and prices. Raise InputError if one is broken."""
        catalogs = {each.name: each for each in map(resolve_catalog, config.catalogs)}
        if len(catalogs) < len(set(config.catalogs)):
            raise InputError(
                msg("two catalogs have the same `name`, so a request could not choose one")
            )
        page_setup = PageSetup.from_options(brand=config.brand, templates=config.templates)
        service = cls(
            config, catalogs, page_setup, WorkerQueue(config.render_processes, config.queue)
        )
        if config.prices:
            service.price_file = PriceFile(config.prices, service.get_catalog(None))
        # Fail now, and not at the first PDF, if the brand's language is unknown.
        with page_setup.brand.blamed_for_its_language():
            service.resolve_locale(page_setup.brand.language, None, None)
        return service

    def get_catalog(self, name: str | None) -> Catalog:
        """Return the loaded catalog with this name, or the default one for None.

        A path is not accepted, so that a request can never make the server open a file.
        """
        if name is None:
            return next(iter(self.catalogs.values()))
        if name not in self.catalogs:
            offered = msg("this server has {catalogs}", catalogs=all_of(self.catalogs))
            raise SettingsError([WrongKey("catalog", offered)])
        return self.catalogs[name]

    def list_languages(self) -> list[str]:
        """List the languages that are available with any of the server's catalogs."""
        return list(dict.fromkeys(name for c in self.catalogs.values() for name in languages(c)))

    def resolve_locale(
        self, language: str | None, units: str | None, catalog: str | None
    ) -> Locale:
        """Return the locale for a request's language, units and catalog name.

        It includes the catalog's own translations. If only another of the server's catalogs has the
        language, that catalog's translations are used.
        """
        if not language:
            return locale_for(None, units)
        wanted = self.catalogs.get(catalog or "") or self.get_catalog(None)
        with_language = (
            c for c in (wanted, *self.catalogs.values()) if closest_language(language, languages(c))
        )
        return locale_for(language, units, next(with_language, wanted))

    def allows_joints(self, wanted: bool | None) -> bool:
        """Return whether jointed rails are allowed: the request's choice, or else the server's."""
        return self.config.allow_joints if wanted is None else wanted

    def create_page_setup(self, customer: str, reference: str, paper: str) -> PageSetup:
        """Return a page setup with the server's brand and templates, and a request's details."""
        base = self.page_setup
        return PageSetup.from_options(customer, reference, base.brand, base.templates, paper)
