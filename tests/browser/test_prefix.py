from playwright.sync_api import expect
from servers import Dashboard, Nginx


def test_every_page_works_under_a_prefix_behind_nginx(visit):
    # Anything asked for outside the prefix is a 404 from nginx, which fails the visit.
    with Dashboard(path_prefix="/class") as server, Nginx([server], {"location / {": "location /class/ {"}) as proxy:
        home = f"{proxy.url}/class"
        page = visit(f"{home}/?loyalty=1.12")
        expect(page.locator(".outcome")).to_contain_text("meet")
        loyalty = page.locator('[data-path="loyalty"] input[type=range]')
        loyalty.press("ArrowRight")
        expect(page).to_have_url(f"{home}/?loyalty=1.13")
        for title, drawn in (
            ("Map", ".plot-container"),
            ("Lessons", ".shelf"),
            ("Data", "[role=tabpanel] *"),
            ("Elections", ".plot-container"),
            ("Model", "math"),
        ):
            page.locator(".masthead").get_by_role("link", name=title, exact=True).click()
            expect(page.locator(f'[data-title="{title}"] {drawn}').first).to_be_visible()
            assert page.url.startswith(f"{home}/{title.lower()}")
        page.close()
