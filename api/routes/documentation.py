"""The specification, and a browser for it that loads nothing from the internet."""

from importlib.resources import files

from flask import Blueprint, Response, redirect, send_from_directory
from werkzeug.wrappers import Response as BaseResponse

blueprint = Blueprint("documentation", __name__)

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>wardrota API</title>
<link rel="icon" href="docs/favicon-32x32.png">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="browser"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script src="docs/start.js"></script>
</html>
"""
_START = 'SwaggerUIBundle({url: "openapi.yaml", dom_id: "#browser", validatorUrl: null, deepLinking: true});\n'
_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"


@blueprint.get("/")
def home() -> BaseResponse:
    return redirect("ui/")


@blueprint.get("/openapi.yaml")
def specification() -> Response:
    from api.specification import specification_text  # It imports the routes.

    return Response(specification_text(), content_type="application/yaml")


@blueprint.get("/docs")
def browser() -> Response:
    return Response(_PAGE, headers={"Content-Security-Policy": _POLICY}, mimetype="text/html")


@blueprint.get("/docs/")
def browser_with_slash() -> BaseResponse:
    return redirect("../docs")


@blueprint.get("/docs/start.js")
def start_script() -> Response:
    return Response(_START, mimetype="text/javascript")


@blueprint.get("/docs/<any('swagger-ui.css', 'swagger-ui-bundle.js', 'favicon-32x32.png'):name>")
def asset(name: str) -> Response:
    return send_from_directory(str(files("flask_swagger_ui") / "dist"), name)
